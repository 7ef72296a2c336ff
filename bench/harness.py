"""Timing commands, and printing figures beside their targets."""
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

from .corpus import ROOT

SCRATCH = ROOT / "build" / "bench"


@dataclass
class Run:
    seconds: float
    megabytes: float
    output: Path

    @property
    def size(self) -> int:
        return self.output.stat().st_size

    def __str__(self) -> str:
        return f"{self.size:,} B, {self.seconds:.2f} s, {self.megabytes:.0f} MB"


def timed(output: str, *command: str | Path) -> Run:
    """The fastest of a few runs of a command, in which "{}" stands for the output."""
    SCRATCH.mkdir(parents=True, exist_ok=True)
    path, memory = SCRATCH / output, SCRATCH / "peak-memory"
    runs: list[Run] = []
    while len(runs) < 5 and sum(run.seconds for run in runs) < 8:
        path.unlink(missing_ok=True)
        start = time.perf_counter()
        done = subprocess.run(
            ["/usr/bin/time", "-f", "%M", "-o", memory, *(path if w == "{}" else w for w in command)],
            capture_output=True,
            text=True)
        if done.returncode:
            raise SystemExit(done.stderr)
        runs.append(Run(time.perf_counter() - start, int(memory.read_text()) * 1024 / 1e6, path))
    return min(runs, key=lambda run: run.seconds)


def convert(output: str, source: str | Path, *options: str) -> Run:
    return timed(output, "ogr2ogr", "{}", source, *options)


def show(what: str, figure: float, most: float | None = None, detail: object = "") -> None:
    verdict = "" if most is None else f"{'met' if figure <= most else 'MISSED'} (<= {most:g})"
    print(f"  {what:<58}{figure:>10.4g}  {verdict:<18}{detail}", flush=True)
