"""Times whole processes, start-up included."""
import os
import subprocess
import sys
import time
from typing import Iterable, NamedTuple, Optional, Sequence

REPEATS = 3


class Usage(NamedTuple):
    cpu: float  # seconds, user and system
    wall: float
    output: str


def once(command: Sequence[str], kernels: Optional[str] = None, folder: Optional[str] = None) -> Usage:
    environment = {**os.environ, **({"RISFLOW_KERNELS": kernels} if kernels else {})}
    began = time.perf_counter()
    child = subprocess.Popen(command, stdout=subprocess.PIPE, stdin=subprocess.DEVNULL, env=environment, cwd=folder,
                             text=True)
    assert child.stdout
    output = child.stdout.read()
    _, status, usage = os.wait4(child.pid, 0)
    child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode:
        raise RuntimeError(f"exit {child.returncode}: {' '.join(command)}")
    return Usage(usage.ru_utime + usage.ru_stime, time.perf_counter() - began, output)


def megabytes(command: Sequence[str]) -> float:
    """Peak resident memory. A child starts with its parent's, so a small process stands between."""
    starter = ("import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL);"
               "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)")
    return int(once([sys.executable, "-S", "-c", starter, *command]).output) / 1024


class Risflow:
    def __init__(self, binary: str) -> None:
        self.binary = binary

    def has(self, kernels: str) -> bool:
        environment = {**os.environ, "RISFLOW_KERNELS": kernels}
        return subprocess.run([self.binary, "version"], env=environment, capture_output=True).returncode == 0

    def command(self, flow: str, settings: str, trials: int, workers: int = 1) -> list[str]:
        command = [self.binary, "run", flow, "--trials", str(trials), "--workers", str(workers), "--no-save", "--quiet"]
        for pair in settings.split():
            command += ["--set", pair]
        return command

    def run(self, flow: str, settings: str, trials: int, workers: int = 1, kernels: Optional[str] = None,
            repeats: int = REPEATS) -> Usage:
        """The best of a few runs."""
        command = self.command(flow, settings, trials, workers)
        return min((once(command, kernels) for _ in range(repeats)), key=lambda usage: usage.wall)

    def trials_for(self, flow: str, settings: str, seconds: float, kernels: Optional[str] = None) -> int:
        trials = 64
        while (cpu := self.run(flow, settings, trials, kernels=kernels, repeats=1).cpu) < seconds / 8:
            trials *= 6
        return max(64, int(trials * seconds / cpu))

    def rate(self, flow: str, settings: str, kernels: Optional[str] = None) -> float:
        """Trials a CPU second, on one worker."""
        trials = self.trials_for(flow, settings, 1, kernels)
        return trials / self.run(flow, settings, trials, kernels=kernels).cpu


def table(title: str, header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Prints Markdown, each row as soon as it is measured."""
    print(f"\n{title}\n\n| {' | '.join(header)} |\n|{'---|' * len(header)}", flush=True)
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)
