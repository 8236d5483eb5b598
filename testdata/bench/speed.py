#!/usr/bin/python3
"""Measures risflow beside its peers and itself, and prints the tables of docs/performance.md."""
import argparse
import os
import re
import sys
import tempfile
from pathlib import Path
from typing import Iterator, Optional

import peers
import timing

ROOT = Path(__file__).resolve().parents[2]
sys.path.append(str(ROOT / "testdata" / "reference"))
import bench as reference  # noqa: E402

Rows = Iterator[list[str]]
LEVELS = ["avx512", "avx2", "portable"]
# Real normals that each row of reference.WORK draws in a trial: channel, estimate and noise.
NORMALS = [2 * (64 + 2), 2 * (3 * 64 + 16), 2 * (4 * 256 + 4 + 2), 2 * (8 * 256 + 16 + 4), 2 * (28 + 8), 2 * (82 + 64)]
GROWTH = [  # flow, settings, the size and ten times it, and how the mathematics grows
    ("alamouti", "snr_db=76", "elements=400", "elements=4000", "10"),
    ("rgnim", "power_dbm=20", "elements=400", "elements=4000", "10"),
    ("vblast", "snr_db=80", "elements=400", "elements=4000", "10"),
    ("rgnim", "power_dbm=20", "uses=100", "uses=1000", "10"),
    ("cim", "power_dbm=50", "paths=10", "paths=100", "100 (all pairs of paths)"),
    ("cim", "power_dbm=50 selection=ssm", "paths=10", "paths=100", "10"),
    ("kmeans", "snr_db=0 elements=9", "points=4", "points=32", "8, for 8 times the points"),
    ("uncoded", "modulation=qam16", "snr_db=1:1:10", "snr_db=0.1:0.1:10", "10"),
]


def normals_rate() -> float:
    out = timing.once(["go", "test", "-run", "^$", "-bench", "Normal//lanes=64", "./blocks/vec"], folder=str(ROOT))
    return max(float(rate) for rate in re.findall(r"([\d.e+]+) normals/s", out.output))


def beside_numpy(risflow: timing.Risflow) -> Rows:
    limit = normals_rate()
    for (flow, settings, trials), normals in zip(reference.WORK, NORMALS):
        theirs = max(reference.numpy_rate(flow, settings, trials) for _ in range(timing.REPEATS))
        ours = {level: risflow.rate(flow, settings, level) for level in LEVELS if risflow.has(level)}
        best = max(ours.values())
        ratios = [f"{ours[level] / theirs:.1f}" if level in ours else "-" for level in LEVELS]
        yield [f"`{flow} {settings}`", f"{theirs:,.0f}", f"{best:,.0f}", *ratios, f"{best * normals / limit:.1%}"]
    print(f"\nThe generator alone draws {limit:.2g} normals a second.")


def beside_simulators(risflow: timing.Risflow, aff3ct: Optional[str]) -> Rows:
    for modulation, bits, fading in [("qam16", 4, "none"), ("qam16", 4, "rayleigh"), ("bpsk", 1, "none")]:
        settings = f"modulation={modulation} fading={fading}"
        ours = bits * risflow.rate("uncoded", f"snr_db=10 {settings}")
        theirs = {"AFF3CT": peers.aff3ct(aff3ct, modulation, fading == "rayleigh") if aff3ct else None}
        if (modulation, fading) == ("qam16", "none"):
            theirs["GNU Radio"] = peers.gnuradio_qam16()
        for name, rate in theirs.items():
            measured = [f"{rate / 1e6:,.0f}", f"{ours / rate:.1f}"] if rate else ["not run", "-"]
            yield [f"`uncoded {settings}`", f"{ours / 1e6:,.0f}", name, *measured]


def beside_itself(risflow: timing.Risflow) -> Rows:
    for flow, settings, _ in reference.WORK:
        trials = risflow.trials_for(flow, settings, 1.5)
        one, two = risflow.run(flow, settings, trials), risflow.run(flow, settings, trials, workers=2)
        real = risflow.run(flow, settings + " phase_bits=2 amplitude_min=0.2", trials)
        swept = re.sub(r"=(\d+)", lambda m: f"={int(m[1]) - 7}:1:{int(m[1]) + 8}", settings, count=1)
        curve = risflow.run(flow, swept, trials, repeats=1)
        yield [f"`{flow} {settings}`", f"{one.wall / two.wall:.2f}", f"{one.cpu / real.cpu:.2f}",
               f"{curve.cpu / one.cpu:.1f}"]


def growth(risflow: timing.Risflow) -> Rows:
    def compare(flow: str, *sizes: tuple[str, int]) -> list[str]:
        small, large = (risflow.run(flow, *size).cpu for size in sizes)
        memory = (f"{timing.megabytes(risflow.command(flow, *size)):.0f}" for size in sizes)
        return [f"{large / small:.1f}", " to ".join(memory)]
    for flow, settings, small, large, needed in GROWTH:
        trials = risflow.trials_for(flow, f"{settings} {large}", 2)
        measured = compare(flow, (f"{settings} {small}", trials), (f"{settings} {large}", trials))
        yield [f"`{flow} {settings}`", f"`{small}` to `{large}`", needed, *measured]
    measured = compare("rgnim", ("power_dbm=20", 1_000_000), ("power_dbm=20", 10_000_000))
    yield ["`rgnim power_dbm=20`", "`--trials 1e6` to `--trials 1e7`", "10", *measured]


def footprint(risflow: timing.Risflow) -> Rows:
    start = risflow.run("rgnim", "power_dbm=20", 1, repeats=10)
    yield ["start-up and one trial of `rgnim`", f"{1e3 * start.wall:.0f} ms"]
    with tempfile.TemporaryDirectory() as folder:
        def saved(flow: str, *flags: str) -> list[str]:
            out = tempfile.mkdtemp(dir=folder)
            return [risflow.binary, "run", flow, "--workers", "2", "--quiet", "--out", out, *flags]
        yield ["`risflow run rgnim`, with all its files", f"{timing.once(saved('rgnim')).wall:.1f} s"]
        listed = re.findall(r"^  (\S+)", timing.once([risflow.binary, "list", "flows"]).output, re.MULTILINE)
        needs_files = {"replay", "sdr-rx", "sdr-tx", "testbed"}
        names = [name for name in listed if name not in needs_files]
        peak, name = max((timing.megabytes(saved(name, "--max-trials", "2e4")), name) for name in names)
        yield [f"most memory of {len(names)} shipped flows on two workers (`{name}`)", f"{peak:.0f} MB"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("risflow")
    parser.add_argument("--aff3ct", help="path of an AFF3CT 3.0.2 binary")
    parser.add_argument("--only", choices=["numpy", "simulators", "itself", "growth", "footprint"], nargs="+")
    args = parser.parse_args()
    risflow = timing.Risflow(os.path.abspath(args.risflow))
    print(timing.once([risflow.binary, "version"]).output, end="")
    for name, title, header, rows in [
        ("numpy", "Trials a CPU second, and the ratio to NumPy at each kernel level.",
         ["Work", "NumPy", "risflow", *LEVELS, "Share of the drawing limit"], beside_numpy(risflow)),
        ("simulators", "Megabits a CPU second. AFF3CT computes soft outputs where risflow slices.",
         ["Work", "risflow", "Peer", "Its rate", "Ratio"], beside_simulators(risflow, args.aff3ct)),
        ("itself", "Against one point on one worker with ideal hardware.",
         ["Work", "Speed on 2 workers", "Speed with 2 bits and loss", "Cost of 16 points"], beside_itself(risflow)),
        ("growth", "Growth at ten times the size.",
         ["Work", "Size", "The mathematics", "Time", "Memory, MB"], growth(risflow)),
        ("footprint", "Start-up and memory.", ["What", "Measured"], footprint(risflow)),
    ]:
        if not args.only or name in args.only:
            timing.table(title, header, rows)


if __name__ == "__main__":
    if any(os.environ.get(name) != value for name, value in reference.TUNING.items()):
        os.execve(sys.executable, [sys.executable, *sys.argv], {**os.environ, **reference.TUNING})
    main()
