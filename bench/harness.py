"""Timing commands, and printing figures beside their targets."""
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Sequence

from .corpus import ROOT

SCRATCH = ROOT / "build" / "bench"


@dataclass
class Run:
    seconds: float
    megabytes: float
    size: int
    output: Path
    cpu_seconds: float

    def __str__(self) -> str:
        return f"{self.size:,} B, {self.seconds:.2f} s ({self.cpu_seconds:.2f} CPU), {self.megabytes:.0f} MB"


@dataclass
class Job:
    """A command, in which "{}" stands for the scratch file `name`."""
    name: str
    command: Sequence[str | Path]

    def once(self) -> Run:
        SCRATCH.mkdir(parents=True, exist_ok=True)
        path, memory = SCRATCH / self.name, SCRATCH / "peak-memory"
        path.unlink(missing_ok=True)
        words = [path if word == "{}" else word for word in self.command]
        start = time.perf_counter()
        done = subprocess.run(["/usr/bin/time", "-f", "%M %U %S", "-o", memory, *words], capture_output=True)
        if done.returncode:
            raise SystemExit(done.stderr.decode(errors="replace"))
        seconds = time.perf_counter() - start
        kibibytes, user, system = map(float, memory.read_text().split())
        return Run(seconds, kibibytes * 1024 / 1e6, path.stat().st_size, path, user + system)

    def best(self) -> Run:
        return race(self)[0]


def race(*jobs: Job) -> list[Run]:
    """The fastest of a few runs of each. They take turns, so that a slow spell of the machine hits all."""
    rounds: list[list[Run]] = []
    while len(rounds) < 5 and sum(run.seconds for runs in rounds for run in runs) < 10 * len(jobs):
        rounds.append([job.once() for job in jobs])
    return [min((runs[i] for runs in rounds), key=lambda run: run.seconds) for i in range(len(jobs))]


def conversion(name: str, source: str | Path, *options: str) -> Job:
    return Job(name, ["ogr2ogr", "{}", source, *options])


def show(what: str, figure: float, most: float | None = None, detail: object = "",
         least: float | None = None) -> None:
    verdict = ""
    if most is not None:
        verdict = f"{'met' if figure <= most else 'MISSED'} (<= {most:g})"
    if least is not None:
        verdict = f"{'met' if figure >= least else 'MISSED'} (>= {least:g})"
    print(f"  {what:<58}{figure:>10.4g}  {verdict:<18}{detail}", flush=True)
