"""PLOT on A3, beside a nearest-neighbour order and beside ogr2ogr -simplify."""
import re
import subprocess
from pathlib import Path

import numpy as np
from scipy.spatial import cKDTree

from .corpus import data, given
from .generalizing import PLAIN
from .harness import SCRATCH, Job, conversion, race, show
from oracle.measure import Array, Layer
from oracle.motion import Machine

SAMPLE_STEP = 0.1  # millimetres
# The share of the countries that release 1.0 left without a name.
UNNAMED_BEFORE = 169 / 254


def plot(source: Path, *options: str) -> Job:
    return conversion("sheet.hpgl", source, "-dsco", "PAPER=A3", *options)


def strokes_of(drawing: Job) -> list[Array]:
    return [path for _, path in Layer.read(drawing.once().output).paths()]


def pen_down(strokes: list[Array]) -> float:
    return float(sum(np.hypot(*np.diff(stroke, axis=0).T).sum() for stroke in strokes))


def pen_up(strokes: list[Array]) -> float:
    return float(sum(np.hypot(*(after[0] - before[-1])) for before, after in zip(strokes, strokes[1:])))


def nearest_neighbour_travel(strokes: list[Array]) -> float:
    """Always to the nearest free end, or to the nearest vertex of a ring."""
    doors = [stroke if np.array_equal(stroke[0], stroke[-1]) else stroke[[0, -1]] for stroke in strokes]
    starts = np.cumsum([0, *map(len, doors)])
    waiting, at, legs = np.concatenate(doors) @ [1, 1j], 0j, []
    for _ in strokes:
        door = int(np.abs(waiting - at).argmin())
        stroke = int(np.searchsorted(starts, door, "right")) - 1
        first, last = starts[stroke], starts[stroke + 1] - 1
        legs.append(abs(waiting[door] - at))
        at = waiting[door if waiting[first] == waiting[last] else first + last - door]
        waiting[first:last + 1] = np.inf
    return float(sum(legs[1:]))


def samples_of(strokes: list[Array]) -> Array:
    samples = []
    for stroke in strokes:
        passed = np.cumsum([0, *np.hypot(*np.diff(stroke, axis=0).T)])
        steps = np.arange(0, passed[-1], SAMPLE_STEP)
        samples.append(np.column_stack([np.interp(steps, passed, axis) for axis in stroke.T]))
    return np.concatenate(samples)


def labels() -> None:
    """The outlines are in pen 1, and the labels in pen 2."""
    world, options = data("countries.fgb"), ("-lco", "LABEL_FIELD=name", "-lco", "LABEL_PEN=2")
    bare = samples_of(strokes_of(plot(world)))
    outlines = conversion("outlines.fgb", plot(world, *options).once().output, "-where", "pen = 1", *PLAIN)
    gaps, _ = cKDTree(samples_of(strokes_of(outlines))).query(bare)
    show("countries: share of the outlines that labels erase", float(np.mean(gaps > SAMPLE_STEP)), 0.03)
    report = subprocess.run(["ogr2ogr", SCRATCH / "sheet.svg", world, "-dsco", "PAPER=A3", *options],
                            capture_output=True, text=True, check=True).stderr
    named, names = map(int, re.findall(r"(\d+) of (\d+) names", report)[0])
    show("    share of the names that find no room", 1 - named / names, UNNAMED_BEFORE,
         f"{named} of {names} are drawn")


def earlier(job: Job) -> Job | None:
    """The same job with another build, if HYPERLINE_BENCH_DATA has its gdalplugins folder."""
    folder = given("gdalplugins")
    return Job(job.name, ["env", f"GDAL_DRIVER_PATH={folder}", *job.command]) if folder else None


def hatching() -> None:
    """On the GRBL profile's machine, beside the earlier build's strokes, or else beside separate lines."""
    def job(*options: str) -> Job:
        return conversion("sheet.gcode", data("europe.fgb"), "-dsco", "PAPER=A3", *options)

    hatched = job("-lco", "HATCH=YES")
    peer = earlier(hatched) or job("-lco", "HATCH=YES", "-lco", "HATCH_JOIN=NO")
    programs = [each.once().output.read_text() for each in (hatched, peer, job())]
    joined, apart, bare = map(Machine().seconds, programs)
    show("europe, hatched: modelled time / unjoined strokes'", joined / apart, 0.7, f"{joined:.0f} s")
    show("    the outlines alone", bare / apart)
    show("    lifts of the pen", programs[0].count("G1 Z") / programs[1].count("G1 Z"))


def run() -> None:
    for name in ("contours", "coast"):
        strokes = strokes_of(plot(data(f"{name}.fgb")))
        show(f"{name}: pen-up travel / nearest neighbour's",
             pen_up(strokes) / nearest_neighbour_travel(strokes), 0.85, f"{len(strokes)} strokes")
    once, every = (pen_down(strokes_of(plot(data("counties.fgb"), "-dsco", f"OPTIMIZE={word}")))
                   for word in ("YES", "NO"))
    show("counties: pen-down length / drawing every ring", once / every, 0.55)
    labels()
    hatching()
    coast, world, peer = race(plot(data("coast.fgb")), plot(data("world.fgb")),
                              conversion("peer.fgb", data("coast.fgb"), "-simplify", "250", *PLAIN))
    show("coast: time / ogr2ogr -simplify", coast.seconds / peer.seconds, 1.5, f"{coast}; peer {peer}")
    show("world: time / coast's", world.seconds / coast.seconds, 9, world)
    show("    megabytes", world.megabytes, 500)
    if other := earlier(plot(data("world.fgb"))):
        now, before = race(plot(data("world.fgb")), other)
        show("    CPU time / the earlier build's", now.cpu_seconds / before.cpu_seconds, 1.25,
             f"{now}; before {before}")
