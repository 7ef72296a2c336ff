"""How a generalized map looks, and what it keeps."""
from pathlib import Path

import numpy as np
from osgeo import gdal

from .corpus import data, given
from .generalizing import PLAIN
from .harness import Job, conversion, race, show
from oracle.measure import Array, Layer, deviation, look, square_share, topology_faults


def through(prefix: str, source: Path, name: str = "drawn.fgb") -> Job:
    return conversion(name, f"{prefix}:{source}", *PLAIN)


def area_changes(before: Layer, after: Layer) -> Array:
    old, new = (np.array([geometry.GetArea() for geometry in layer.geometries]) for layer in (before, after))
    return np.asarray(100 * abs(new[old > 0] / old[old > 0] - 1))


def show_kept(before: Layer, after: Layer, bound: float | None) -> None:
    show("    topology faults", sum(max(count, 0) for count in topology_faults(before, after).values()), 0)
    if bound:
        show("    deviation", deviation(before, after), bound)


def fjords() -> None:
    norway = data("norway.fgb")
    large = Layer.read(through("GENERALIZE:TOLERANCE=1mm,MIN_SIZE=10km", norway).once().output)
    for options, spikes, clogged in (("TOLERANCE=2km,MIN_SIZE=10km", None, None),
                                     ("TOLERANCE=2km,MIN_SIZE=10km,MIN_WIDTH=4km", 30, 2),
                                     ("SCALE=20000000,LEGIBLE=YES", 3, None)):
        after = Layer.read(through(f"GENERALIZE:{options}", norway).once().output)
        show(f"norway, {options}: spikes", look(after, 2000).spikes, spikes)
        show("    % clogged at a width of 2 km", 100 * look(after, 2000).clogged, clogged)
        show_kept(large, after, None)


def hard_bends() -> None:
    for name, width in ("teeth", 10), ("spiral", 10), ("long_segments", 1):
        source = data(f"{name}.fgb")
        own, plain = race(through(f"GENERALIZE:TOLERANCE=0.5,MIN_WIDTH={width}", source),
                          through("GENERALIZE:TOLERANCE=0.5", source, "plain.fgb"))
        show(f"{name}, MIN_WIDTH={width}: time / that without it", own.seconds / plain.seconds, 3, own)
        show("    memory / that without it", own.megabytes / plain.megabytes, 3)


def areas() -> None:
    before = Layer.read(data("landcover.fgb"))
    after = Layer.read(through("SMOOTH:METHOD=RELAX,MAX_DEVIATION=30", data("landcover.fgb")).once().output)
    show("landcover, RELAX: turning / the source's", look(after, 30).turning / look(before, 30).turning, 0.2)
    show("    median change of area, %", float(np.median(area_changes(before, after))), 1)
    show_kept(before, after, 30)
    before = Layer.read(data("counties.fgb"))
    plain, after = (Layer.read(
        through(f"GENERALIZE:TOLERANCE=2km,KEEP_AREA={keep}", data("counties.fgb")).once().output)
                    for keep in ("NO", "YES"))
    changes = area_changes(before, after)
    show("counties at 2 km, KEEP_AREA: median error, %", float(np.median(changes)), 0.1,
         f"worst {changes.max():.3f}")
    show("    vertices / those without it", after.vertex_count() / plain.vertex_count(), 1.4)
    show_kept(before, after, 2000)


def buildings() -> None:
    """The suburb is real. Where it is not given, generated houses stand in for it."""
    suburb = given("suburb.gpkg")
    source, layer = (suburb, ["buildings"]) if suburb else (data("buildings.fgb"), [])
    name = f"GENERALIZE:SCALE=10000,LEGIBLE=YES:{source}"
    job = conversion("drawn.fgb", name, *layer, "-nlt", "GEOMETRY", *PLAIN)
    show(f"{source.stem}, LEGIBLE at 1:10,000: corners that are not square",
         1 - square_share(Layer.read(job.once().output)), 0.1)


def budgets() -> None:
    """A tenth of the coast's vertices is fewer than four for each island, so that takes a MIN_SIZE."""
    coast = data("coast.fgb")
    total = Layer.read(coast).vertex_count()
    for percent, more in (20, ""), (10, ",MIN_SIZE=1km"):
        prefix = f"GENERALIZE:VERTICES={percent}%{more}"
        dataset = gdal.OpenEx(f"{prefix}:{coast}")
        found = dataset.GetLayer(0).GetMetadataItem("GENERALIZE_TOLERANCE")
        own, plain = race(through(prefix, coast),
                          through(f"GENERALIZE:TOLERANCE={found}{more}", coast, "plain.fgb"))
        show(f"coast, {prefix[11:]}: vertices / the budget",
             Layer.read(own.output).vertex_count() / total / percent * 100, 1)
        show(f"    time / a run at {found}", own.seconds / plain.seconds, 4, own)
    own, peer = race(through("GENERALIZE:SCALE=2500000,LEGIBLE=YES", coast),
                     conversion("peer.fgb", coast, "-simplify", "250", *PLAIN))
    show("coast, LEGIBLE at 1:2,500,000: time / -simplify 250", own.seconds / peer.seconds, 1.5, own)


def run() -> None:
    fjords()
    hard_bends()
    areas()
    buildings()
    budgets()
