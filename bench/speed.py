"""The time and memory of GENERALIZE, beside those of ogr2ogr -simplify."""
from .corpus import data
from .generalizing import PLAIN
from .harness import Run, conversion, race, show
from oracle.measure import Layer


def compare(what: str, name: str, options: str, tolerance: float, most: float) -> tuple[Run, Run]:
    """`tolerance` is the one that the options come to, in the layer's units."""
    own, peer = race(conversion("small.fgb", f"GENERALIZE:{options}:{data(name)}", *PLAIN),
                     conversion("peer.fgb", data(name), "-simplify", str(tolerance), *PLAIN))
    show(f"{what}: time / ogr2ogr -simplify", own.seconds / peer.seconds, most, f"{own}; peer {peer}")
    return own, peer


def run() -> None:
    own, peer = compare("houses at 1:25,000", "houses.fgb", "SCALE=25000", 2.5, 1)
    # The peer holds one feature at a time, so its memory is that of GDAL itself.
    show("    bytes of memory for each vertex, beyond the peer's",
         (own.megabytes - peer.megabytes) * 1e6 / Layer.read(data("houses.fgb")).vertex_count(), 100)
    compare("the same with LEGIBLE", "houses.fgb", "SCALE=25000,LEGIBLE=YES", 2.5, 2)
    compare("zion at one cell", "zion.fgb", "TOLERANCE=31.5", 31.5, 1.3)
    compare("landcover at one cell", "landcover.fgb", "TOLERANCE=30", 30, 1.3)
    compare("coast at 250 m", "coast.fgb", "TOLERANCE=250m", 250, 0.35)
