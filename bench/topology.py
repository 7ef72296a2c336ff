"""Whole real maps: imperfect borders, several layers, and crowds."""
from osgeo import gdal

from .corpus import data, given
from .generalizing import PLAIN, generalize
from .harness import conversion, race, show
from oracle.measure import Layer, baseline_size, sliver_growth, topology_faults
from .packing import pack


def all_layers(path: object) -> Layer:
    dataset = gdal.OpenEx(str(path))
    names = sorted(dataset.GetLayer(i).GetName() for i in range(dataset.GetLayerCount()))
    return Layer([geometry for name in names for geometry in Layer.read(str(path), name).geometries])


def borders() -> None:
    irrigation, valley = given("irrigation.fgb"), given("wood-river.gpkg")
    if not irrigation or not valley:
        print("  irrigation.fgb and wood-river.gpkg, from the USGS, are not in HYPERLINE_BENCH_DATA")
        return
    show("irrigation at 50 m: bytes / baseline",
         pack(irrigation, "50").once().size / baseline_size(Layer.read(irrigation), 50), 1)
    parcels = generalize(valley, "25", "parcels", "-oo", "SNAP=1").once().output
    show("parcels at 25 m with SNAP=1: new slivers, in square tolerances",
         sliver_growth(Layer.read(valley, "parcels"), Layer.read(parcels), 25) / 25**2, 1)


def welds() -> None:
    many, few = race(generalize(data("strip_8000.fgb"), "5"), generalize(data("strip_800.fgb"), "5"))
    show("8,000 parcels along one long side: time / 800", many.seconds / few.seconds, 12, f"{many}; {few}")
    noisy, clean = race(generalize(data("noisy_squares.fgb"), "5"), generalize(data("squares.fgb"), "5"))
    show("8,000 squares with 1 mm of noise: time / clean ones", noisy.seconds / clean.seconds, 3,
         f"{noisy}; {clean}")


def invalid_ids(path: object) -> set[str]:
    dataset = gdal.OpenEx(str(path))
    gdal.PushErrorHandler("CPLQuietErrorHandler")
    ids = {row["id"] for row in dataset.GetLayer() if not row.GetGeometryRef().IsValid()}
    gdal.PopErrorHandler()
    return ids


def merges() -> None:
    torn = conversion("torn.fgb", data("counties.fgb"), "-simplify", "700", *PLAIN).once().output
    merged = conversion("small.fgb", f"GENERALIZE:TOLERANCE=1km,MIN_SIZE=60km:{torn}", *PLAIN).once().output
    show("counties after -simplify 700, MIN_SIZE=60km: made invalid",
         len(invalid_ids(merged) - invalid_ids(torn)), 0)


def layers() -> None:
    atlas = data("atlas.gpkg")
    for snap in "AUTO", "0":
        source = f"GENERALIZE:TOLERANCE=2km,TOPOLOGY=MAP,SNAP={snap}:{atlas}"
        jobs = {"GENERALIZE": conversion("map.gpkg", source),
                "HPK": pack(atlas, "2km", "TOPOLOGY=MAP", f"SNAP={snap}")}
        for name, job in jobs.items():
            faults = topology_faults(all_layers(atlas), all_layers(job.once().output), welded=snap != "0")
            show(f"atlas at 2 km, {name}, SNAP={snap}: faults across layers", sum(faults.values()), 0, faults
                 or "")


def run() -> None:
    borders()
    welds()
    merges()
    layers()
    for name, tolerance, most, options in (("nested", "500", 4, ()), ("traces", "5", 6, ()),
                                           ("coast", "250", 0.5, ()), ("buffers", "25", 1,
                                                                       ("-oo", "TOPOLOGY=SELF"))):
        source = data(f"{name}.fgb")
        own, peer = race(generalize(source, tolerance, *options),
                         conversion("peer.fgb", source, "-simplify", tolerance, *PLAIN))
        show(f"{name} at {tolerance} m {' '.join(options[1:])}: time / ogr2ogr -simplify",
             own.seconds / peer.seconds, most, f"{own}; peer {peer}")
    crowd = generalize(data("buffers.fgb"), "25").once()
    show("buffers at 25 m: seconds", crowd.seconds, 60, crowd)
    show("    peak memory, MB", crowd.megabytes, 1000)
