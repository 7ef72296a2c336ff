"""GENERALIZE, and HPK with topology, beside ogr2ogr -simplify."""
from pathlib import Path

from .corpus import data
from .harness import Job, conversion, race, show
from oracle.measure import Layer, deviation, topology_faults
from .packing import pack, spellings

PLAIN = ("-lco", "SPATIAL_INDEX=NO", "-nlt", "GEOMETRY")


def generalize(source: Path, tolerance: str, *options: str) -> Job:
    return conversion("small.fgb", f"GENERALIZE:TOLERANCE={tolerance}:{source}", *options, *PLAIN)


def compare(source: Path, tolerance: float, layer: str | None = None, vertices: float | None = None) -> None:
    """The tolerance is in the layer's units, or in metres on lon/lat."""
    before, only = Layer.read(source, layer), [layer] if layer else []
    name, (stated, in_units) = f"{layer or source.stem} at {tolerance:g}", spellings(before, tolerance)
    peer = Layer.read(conversion("peer.fgb", source, *only, "-simplify", str(in_units), *PLAIN).once().output)
    print(f"  {name}: ogr2ogr -simplify leaves {peer.vertex_count():,} vertices, "
          f"and these faults: {topology_faults(before, peer)}")
    jobs = {"GENERALIZE": generalize(source, stated, *only), "HPK": pack(source, stated, layer=layer)}
    for label, job in jobs.items():
        run = job.best()
        after = Layer.read(run.output)
        show(f"{name}, {label}: vertices / peer's",
             after.vertex_count() / peer.vertex_count(), vertices if label == "GENERALIZE" else None, run)
        show("    deviation", deviation(before, after), tolerance)
        faults = topology_faults(before, after)
        show("    topology faults", sum(faults.values()), 0, faults or "")


def run() -> None:
    compare(data("counties.fgb"), 2000)
    compare(data("europe.fgb"), 5000)
    contours, coast = data("contours.fgb"), data("coast.fgb")
    compare(contours, 10, vertices=0.85)

    small, large = race(generalize(coast, "250m"), generalize(data("world.fgb"), "250m"))
    show("world at 250 m: time / coast's", large.seconds / small.seconds, 9, large)
    show("    bytes of memory for each source vertex",
         large.megabytes * 1e6 / Layer.read(data("world.fgb")).vertex_count(), 64)
