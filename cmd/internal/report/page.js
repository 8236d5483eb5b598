"use strict";
const hiddenCurves = new Set();
const tip = document.getElementById("tip");
const chart = document.getElementById("chart");
let pointer = null;

function showCurves() {
  for (const layer of document.querySelectorAll("[data-curve]")) {
    layer.style.display = hiddenCurves.has(layer.dataset.curve) ? "none" : "";
  }
  for (const box of document.querySelectorAll("#toggles input")) {
    box.checked = !hiddenCurves.has(box.value);
  }
}

// Shows the nearest point, and those that it covers, such as its theory.
function showTip() {
  chart.querySelector(".near")?.classList.remove("near");
  tip.hidden = true;
  const svg = chart.querySelector("svg");
  if (!pointer || !svg) return;
  const at = pointer.matrixTransform(svg.getScreenCTM().inverse());
  const spots = [...svg.querySelectorAll(".spot")]
    .filter(spot => !hiddenCurves.has(spot.parentNode.dataset.curve))
    .map(spot => ({spot, distance: Math.hypot(spot.cx.baseVal.value - at.x, spot.cy.baseVal.value - at.y)}))
    .filter(({distance}) => distance < 12)
    .sort((a, b) => a.distance - b.distance);
  if (spots.length === 0) return;
  spots[0].spot.classList.add("near");
  const close = spots.filter(({distance}) => distance < spots[0].distance + 1).slice(0, 4);
  tip.textContent = close.map(({spot}) => spot.dataset.text).join("\n\n");
  tip.hidden = false;
  tip.style.left = Math.max(0, Math.min(pointer.x + 14, innerWidth - tip.offsetWidth - 20)) + "px";
  tip.style.top = Math.max(0, Math.min(pointer.y + 14, innerHeight - tip.offsetHeight - 4)) + "px";
}

document.addEventListener("change", event => {
  hiddenCurves[event.target.checked ? "delete" : "add"](event.target.value);
  showCurves();
});
for (const kind of ["pointermove", "pointerdown"]) {
  chart.addEventListener(kind, event => {
    pointer = new DOMPoint(event.clientX, event.clientY);
    showTip();
  });
}
chart.addEventListener("mouseleave", () => {
  pointer = null;
  showTip();
});

const shown = new Map([...document.querySelectorAll("[data-part]")].map(part => [part.id, part.innerHTML]));

async function refresh() {
  let fresh;
  try {
    const response = await fetch("/", {cache: "no-store"});
    if (!response.ok) throw new Error(response.statusText);
    fresh = new DOMParser().parseFromString(await response.text(), "text/html");
  } catch {
    document.getElementById("progress").textContent = "The run no longer answers. This is the last that it sent.";
    setTimeout(refresh, 3000);
    return;
  }
  for (const part of fresh.querySelectorAll("[data-part]")) {
    if (shown.get(part.id) !== part.innerHTML) {
      shown.set(part.id, part.innerHTML);
      document.getElementById(part.id).replaceChildren(...part.childNodes);
    }
  }
  showCurves();
  showTip();
  if ("live" in fresh.body.dataset) setTimeout(refresh, 700);
}

showCurves();
if ("live" in document.body.dataset) refresh();
