"""GENERALIZE beside GEOS's coverage simplifier and mapshaper, at about the same number of vertices."""
import math
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Callable

from .corpus import ROOT, data
from .generalizing import generalize
from .harness import Job, race, show
from oracle.measure import Layer, deviation, topology_faults

PEERS = ROOT / "build" / "peers"
# numpy's idle threads would count as GEOS's CPU time, and our plugin is built for another GDAL.
WITH_SHAPELY = ["env", "OPENBLAS_NUM_THREADS=1", f"PROJ_DATA={PEERS}/geos/share/proj",
                "GDAL_DRIVER_PATH=disable", f"{PEERS}/geos/bin/python", "-P", f"{ROOT}/bench/with_shapely.py"]
MAPSHAPER = PEERS / "mapshaper" / "node_modules" / ".bin" / "mapshaper"


def geos(source: Path, setting: float) -> Job:
    return Job("geos.fgb", [*WITH_SHAPELY, "simplify", source, str(setting), "{}"])


def cleaned_geos(source: Path, setting: float) -> Job:
    return Job("geos_cleaned.fgb", [*WITH_SHAPELY, "simplify", source, str(setting), "{}", "clean"])


def mapshaper(source: Path, setting: float) -> Job:
    return Job("mapshaper.fgb",
               [MAPSHAPER, source, "-simplify", f"interval={setting}", "keep-shapes", "-o", "{}"])


def cleaned_mapshaper(source: Path, setting: float) -> Job:
    return Job("mapshaper_cleaned.fgb", [MAPSHAPER, source, "-clean", "-simplify", "dp",
                                         f"interval={setting}", "keep-shapes", "-o", "{}"])


@dataclass
class Peer:
    name: str
    package: str  # as install_peer knows it
    job: Callable[[Path, float], Job]
    most_time: float | None = None  # the target for Hyperline's CPU time divided by this peer's


# Both peers want neighbours to have the same vertices along a border, which polygonized cells do not. So each
# also runs after its own cleaning.
ALL_PEERS = [Peer("GEOS", "geos", geos, 0.5),
             Peer("GEOS, cleaned first", "geos", cleaned_geos),
             Peer("mapshaper", "mapshaper", mapshaper),
             Peer("mapshaper's dp, cleaned first", "mapshaper", cleaned_mapshaper)]


def setting_for(peer: Peer, source: Path, tolerance: float, vertices: int) -> float:
    """The peer's own tolerance that leaves the nearest to so many vertices, found by bisection."""
    low, high = tolerance / 4, tolerance * 16
    misses: dict[float, float] = {}
    while high / low > 1.02 and min(misses.values(), default=1) > 0.01:
        setting = float(f"{math.sqrt(low * high):.4g}")
        left = Layer.read(peer.job(source, setting).once().output).vertex_count()
        misses[setting] = abs(left / vertices - 1)
        if left > vertices:
            low = setting
        else:
            high = setting
    return min(misses, key=lambda setting: misses[setting])


def show_result(before: Layer, after: Layer, most_deviation: float | None, most_faults: int | None) -> None:
    show("    deviation", deviation(before, after), most_deviation)
    faults = topology_faults(before, after, welded=True)  # To mend an overlap of the source is no fault.
    show("    topology faults", sum(faults.values()), most_faults, faults or "")


def show_calls(source: Path, tolerance: float, setting: float) -> None:
    printed = subprocess.run([*WITH_SHAPELY, "calls", source, str(tolerance), str(setting)],
                             capture_output=True, check=True).stdout
    ours, theirs = map(float, printed.split())
    show("    the same for the Python calls alone, in memory", ours / theirs, None,
         f"{ours:.3f} s; peer {theirs:.3f} s")


def compare(source: Path, tolerance: float, peers: list[Peer]) -> None:
    job = generalize(source, str(tolerance))
    before, ours = Layer.read(source), Layer.read(job.once().output)
    vertices = ours.vertex_count()
    print(f"  {source.stem} at {tolerance:g}: GENERALIZE leaves {vertices:,} vertices")
    show_result(before, ours, tolerance, 0)
    for peer in peers:
        setting = setting_for(peer, source, tolerance, vertices)
        own, other = race(job, peer.job(source, setting))
        show(f"  CPU time / {peer.name}, at {setting:g}", own.cpu_seconds / other.cpu_seconds, peer.most_time,
             f"{own}; peer {other}")
        if peer.job is geos:
            show_calls(source, tolerance, setting)
        theirs = Layer.read(other.output)
        show("    its vertices / GENERALIZE's", theirs.vertex_count() / vertices)
        show_result(before, theirs, None, None)


def is_installed(package: str) -> bool:
    """Installs it if it can. If not, the script has said what is missing."""
    return subprocess.run([ROOT / "bench" / "install_peer", package]).returncode == 0


def run() -> None:
    peers = [peer for peer in ALL_PEERS if is_installed(peer.package)]
    compare(data("zion.fgb"), 30, peers)
    compare(data("landcover.fgb"), 30, peers)
    compare(data("counties.fgb"), 2000, peers)
