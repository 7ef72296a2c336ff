"""THEME=BUILDINGS: how legible a town is at each scale, and how long a large one takes."""
from pathlib import Path

from oracle.towns import covered, legibility, parts

from .corpus import data, given
from .harness import Job, conversion, race, show

ROAD_WIDTH = 0.4  # in millimetres

# The least and the most of each figure. An old town has few right angles, and little room between streets.
SUBURB = {"square": (0.97, 1), "short": (0, 0.02), "tiny": (0, 0), "slits": (0, 0), "area": (0.8, 1.3),
          "emptied": (0, 0.005), "invalid": (0, 0)}
OLD_TOWN = {"square": (0.55, 1), "short": (0, 0.03), "slits": (0, 0.01), "area": (0.75, 1.3),
            "invalid": (0, 0)}
# A lone farm is always shown, and is then several times its size.
COUNTRYSIDE = {key: bounds for key, bounds in SUBURB.items() if key != "area"}


def themed(source: Path, scale: int) -> Job:
    return conversion("town.gpkg", f"GENERALIZE:{source}", "-oo", f"SCALE={scale}", "-oo", "TOPOLOGY=MAP",
                      "-oo", "FOR_buildings=THEME=BUILDINGS", "-oo",
                      f"FOR_roads=THEME=ROADS,RANK_FIELD=highway,SYMBOL_WIDTH={ROAD_WIDTH}mm")


def judge(source: Path, targets: dict[str, tuple[float, float]]) -> None:
    before = parts(source, "buildings")
    for scale in 25_000, 50_000:
        result = themed(source, scale).once().output
        after = parts(result, "buildings")
        under = covered(after, parts(result, "roads"), ROAD_WIDTH * scale / 1000)
        show(f"{source.stem} at 1:{scale:,}: % of the built area under roads", 100 * under, 1,
             f"{len(before):,} buildings became {len(after):,}")
        for name, figure in vars(legibility(before, after, scale)).items():
            least, most = targets.get(name, (0, None))
            if figure < least:
                show(f"    {name}", figure, detail=f"MISSED (>= {least:g})")
            else:
                show(f"    {name}", figure, most, f"and >= {least:g}" if least else "")


def speed() -> None:
    large, tenth = data("suburbs.gpkg"), data("suburbs_tenth.gpkg")
    for scale in 25_000, 50_000:
        simplifying = conversion("peer.gpkg", large, "-simplify", str(scale / 10_000))
        own, peer, small = race(themed(large, scale), simplifying, themed(tenth, scale))
        show(f"suburb 120 times at 1:{scale:,}: time / -simplify", own.seconds / peer.seconds, 8, own)
        show("    time / that of 12 times", own.seconds / small.seconds, 12, small)


def run() -> None:
    judge(data("suburb.gpkg"), SUBURB)
    if monaco := given("monaco.gpkg"):
        judge(monaco, OLD_TOWN)
    judge(data("city.gpkg"), OLD_TOWN)
    judge(data("villages.gpkg"), COUNTRYSIDE)
    speed()
