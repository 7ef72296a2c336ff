"""Roads, rivers and places at a smaller scale."""
from pathlib import Path
from typing import Any, Callable, Iterator

import numpy as np
from osgeo import gdal
from scipy.sparse import csgraph, csr_matrix
from scipy.spatial import Delaunay
from shapely.geometry import LineString, Point

from . import generated
from .corpus import data, given
from .generalizing import PLAIN
from .harness import SCRATCH, Job, conversion, race, show
from oracle.measure import Layer
from oracle.networks import Network


def drawing(source: Path, options: str, name: str = "drawn.fgb") -> Job:
    return conversion(name, f"GENERALIZE:{options}:{source}", *PLAIN)


def selected(source: Path, condition: str, spacing: float) -> Network:
    gdal.VectorTranslate("/vsimem/selected.fgb", str(source), where=condition)
    return Network(Layer.read("/vsimem/selected.fgb"), spacing)


def streets(source: Path) -> None:
    before = Network(Layer.read(source), 250)
    main = selected(source, "highway IN ('motorway', 'trunk', 'primary')", 250)
    for more in ",RANK_FIELD=highway", "":
        after = Network(Layer.read(drawing(source, f"SCALE=250000,THEME=ROADS{more}").once().output), 250)
        show(f"streets at 1:250,000{more.replace(',', ', ')}: kept", after.length / before.length)
        show("    crowded", after.crowded(), 0.16)
        show("    zigzags", after.zigzags(), 0.8)
        show("    detour", after.detour(before), 1.3)
        show("    breaks", after.breaks(before), 0)
        show("    bare", before.beyond(after, 2), 0.01)
        show("    % of main roads over 0.5 mm from the result",
             100 * main.beyond(after, 0.5), 2 if more else None)
    over_legible(source, 250_000, "ROADS,RANK_FIELD=highway")


def streams(source: Path) -> None:
    before, main = Network(Layer.read(source), 1000), selected(source, "drainage > 30", 1000)
    for more in ",RANK_FIELD=drainage", "":
        after = Network(Layer.read(drawing(source, f"SCALE=1000000,THEME=RIVERS{more}").once().output), 1000)
        show(f"streams at 1:1,000,000{more.replace(',', ', ')}: kept", after.length / before.length, 0.7)
        show("    crowded", after.crowded(), 0.06)
        show("    breaks", after.breaks(before), 0)
        show("    % of main streams over 0.5 mm from the result", 100 * main.beyond(after, 0.5), 2)


def over_legible(source: Path, scale: int, theme: str) -> float:
    """Gives the theme's own time."""
    own, plain = race(drawing(source, f"SCALE={scale},THEME={theme}"),
                      drawing(source, f"SCALE={scale},LEGIBLE=YES", "plain.fgb"))
    show(f"{source.stem}, THEME={theme.partition(',')[0]}: time / LEGIBLE's",
         own.seconds / plain.seconds, 2, own)
    return own.seconds


def scatter(count: int) -> Any:
    """Points that are about 150 m apart."""
    return generated.placed(np.random.default_rng(1).uniform(0, 150 * count**0.5, (count, 2)))


def sides_among(points: Any) -> Any:
    """The lengths of the short sides of a triangulation, as a matrix."""
    first, neighbours = Delaunay(points - points.min(axis=0)).vertex_neighbor_vertices
    owners = np.arange(len(points)).repeat(np.diff(first))
    lengths = np.hypot(*(points[owners] - points[neighbours]).T)
    wanted = (owners < neighbours) & (lengths < 600)
    return csr_matrix((lengths[wanted], (owners[wanted], neighbours[wanted])),
                      shape=(len(points), len(points)))


def town(count: int) -> Iterator[Any]:
    points = scatter(count)
    for ends in np.transpose(sides_among(points).nonzero())[::2]:
        yield LineString(points[ends])


def basin(count: int) -> Iterator[Any]:
    """Each point drains by the shortest way to the first."""
    points = scatter(count)
    below = csgraph.dijkstra(sides_among(points), False, 0, return_predecessors=True)[1]
    for point in np.flatnonzero(below >= 0):
        yield LineString(points[[point, below[point]]])


def villages(count: int) -> Iterator[Any]:
    return map(Point, scatter(count))


def growth(theme: str, make: Callable[[int], Iterator[Any]]) -> None:
    seconds = []
    for count in 10_000, 100_000:
        source = SCRATCH / f"{make.__name__}-{count}.fgb"
        source.unlink(missing_ok=True)
        generated.save(source, make(count))
        seconds.append(over_legible(source, 500_000, theme))
    show("    time for ten times the data", seconds[1] / seconds[0], 12)


def run() -> None:
    if source := given("streets.fgb"):
        streets(source)
    streams(data("streams.fgb"))
    for theme, make in ("ROADS", town), ("RIVERS", basin), ("PLACES", villages):
        growth(theme, make)
