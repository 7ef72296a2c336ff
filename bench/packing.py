"""HPK beside the baseline coding and ogr2ogr -simplify."""
from pathlib import Path

from .corpus import data, given
from .harness import Job, Run, conversion, race, show
from oracle.measure import Layer, baseline_size, deviation, topology_faults


def pack(source: Path, tolerance: str, *options: str, layer: str | None = None) -> Job:
    settings = [word for option in (f"TOLERANCE={tolerance}", *options) for word in ("-lco", option)]
    return conversion("packed.hpk", source, *([layer] if layer else []), "-select", "", *settings)


def spellings(layer: Layer, tolerance: float) -> tuple[str, float]:
    """A tolerance as Hyperline takes it, and in the layer's units for the peers."""
    return (f"{tolerance}m", tolerance / 111_700) if layer.lonlat else (str(tolerance), tolerance)


def compare(source: Path, tolerance: float, target: float | None = None, layer: str | None = None) -> None:
    """All the methods on one layer. The tolerance is in its units, or in metres on lon/lat."""
    before, name = Layer.read(source, layer), f"{layer or source.stem} at {tolerance:g}"
    stated, in_units = spellings(before, tolerance)
    baseline, sizes = baseline_size(before, in_units), {}
    peer = conversion("peer.fgb", source, *([layer] if layer else []), "-select", "", "-nlt", "GEOMETRY",
                      "-simplify", str(in_units)).best()
    print(f"  {name}: baseline {baseline:,} B; ogr2ogr -simplify to FlatGeobuf {peer}")
    for option in ("EFFORT=DEFAULT", "EFFORT=FAST", "EFFORT=BEST", "METHOD=CLASSIC"):
        run = pack(source, stated, "TOPOLOGY=NO", option, layer=layer).best()
        sizes[option] = run.size
        show(f"{name}, {option}: bytes / baseline", run.size / baseline, target if len(sizes) == 1 else None,
             run)
        show("    deviation", deviation(before, Layer.read(run.output)), tolerance)
    show(f"{name}: BEST / DEFAULT", sizes["EFFORT=BEST"] / sizes["EFFORT=DEFAULT"],
         0.95 if source == data("contours.fgb") else None)


def defaults(source: Path, tolerance: float, layer: str | None = None, target: float | None = None) -> None:
    baseline = baseline_size(Layer.read(source, layer), tolerance)
    run = pack(source, str(tolerance), layer=layer).once()
    show(f"{layer or source.stem} at {tolerance:g}, with topology: bytes / baseline", run.size / baseline,
         target, run)


def sparse_layers() -> None:
    """These have few vertices to spare."""
    defaults(data("buildings.fgb"), 0.5)
    defaults(data("counties.fgb"), 2000)
    if valley := given("wood-river.gpkg"):
        defaults(valley, 5, "roads")
        defaults(valley, 25, "parcels")


def world_times() -> Run:
    """The peer builds no index either. Gives the run with TOPOLOGY=NO, whose file is left."""
    world = data("world.fgb")
    peer, *own = race(conversion("peer.fgb", world, "-simplify", "0.00225", "-lco", "SPATIAL_INDEX=NO"),
                      pack(world, "250m"), pack(world, "250m", "TOPOLOGY=NO"))
    for name, packed, most in zip(("the defaults", "TOPOLOGY=NO"), own, (None, 0.3)):
        show(f"world at 250 m, {name}: time / -simplify", packed.seconds / peer.seconds, most,
             f"{packed}; peer {peer}")
        show("    CPU time / its CPU time", packed.cpu_seconds / peer.cpu_seconds)
    return own[-1]


def cost_of_cells(source: Path, tolerance: str, megabytes: int, most_time: float | None = None) -> Run:
    """Gives the run in cells, whose file is left."""
    limit = f"MAX_MEMORY={megabytes}MB"
    idle = conversion("idle.fgb", source, "-limit", "1").once()
    whole, cells = race(pack(source, tolerance, "MAX_MEMORY=1TB"), pack(source, tolerance, limit))
    show(f"{source.stem} at {tolerance}, {limit}: bytes / in memory", cells.size / whole.size, 1.02,
         f"{cells}; {whole}")
    show("    time, the same", cells.seconds / whole.seconds, most_time)
    show("    CPU time, the same", cells.cpu_seconds / whole.cpu_seconds)
    show("    peak memory beyond GDAL's own, MB", cells.megabytes - idle.megabytes, max(megabytes * 1.05, 25))
    return cells


def in_cells() -> None:
    cost_of_cells(data("houses.fgb"), "0.5m", 100, 1.5)
    world = data("world.fgb")
    packed = cost_of_cells(world, "250m", 100, 1.5).output
    reading = conversion("read.fgb", packed, "-lco", "SPATIAL_INDEX=NO").once()
    show("    peak memory of reading it, MB", reading.megabytes, 100)
    show("    deviation of every tenth line",
         deviation(Layer.read(world, every=10), Layer.read(packed, every=10)), 250)
    cost_of_cells(data("zion.fgb"), "30m", 8)
    counties = data("counties.fgb")
    before, after = Layer.read(counties), Layer.read(cost_of_cells(counties, "2000m", 1).output)
    show("    topology faults", sum(topology_faults(before, after).values()), 0)
    show("    deviation", deviation(before, after), 2000)


def run() -> None:
    compare(data("contours.fgb"), 10, 0.50)
    compare(data("rivers.fgb"), 500, 0.62)
    compare(data("coast.fgb"), 250, 0.65)
    for name, tolerance, most in ("contours", 10, 0.55), ("rivers", 500, None), ("coast", 250, None):
        defaults(data(f"{name}.fgb"), tolerance, target=most)
    sparse_layers()
    in_cells()
    packed = world_times()
    world, small = data("world.fgb"), pack(data("coast.fgb"), "250m", "TOPOLOGY=NO").once()
    show("    peak memory, MB", packed.megabytes, 150, f"coast, a seventh the size: {small.megabytes:.0f} MB")
    show("    deviation of every tenth line",
         deviation(Layer.read(world, every=10), Layer.read(packed.output, every=10)), 250)
