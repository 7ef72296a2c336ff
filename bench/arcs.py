"""ARCS=YES in PLOT and in GENERALIZE, beside the same job with straight segments."""
import re
from pathlib import Path

from osgeo import ogr

from .corpus import data
from .generalizing import PLAIN
from .harness import conversion, race, show
from oracle.motion import Machine


def plotted(source: str, most_moves: float | None) -> None:
    sheet = "PAPER=A0", "SCALE=50000", "PAPER_TOLERANCE=0.05", "DEVICE=GRBL"
    options = [word for option in sheet for word in ("-dsco", option)]
    curved, straight = race(*(conversion(f"{word}.gcode", source, *options, "-dsco", f"ARCS={word}")
                              for word in ("YES", "NO")))
    programs = [each.output.read_text() for each in (curved, straight)]
    moves = [len(re.findall(r"^G[123] X", program, re.M)) for program in programs]
    seconds = [Machine().seconds(program) for program in programs]
    show("    PLOT: G-code moves with arcs / without", moves[0] / moves[1], most_moves, moves[0])
    show("        modelled time on the machine", seconds[0] / seconds[1], 1, f"{seconds[0]:.0f} s")
    show("        time", curved.seconds / straight.seconds, 3, curved)


def pieces_in(path: Path) -> int:
    def count(geometry: ogr.Geometry) -> int:
        if geometry.GetGeometryCount():
            return sum(map(count, geometry))
        return int(geometry.GetPointCount() - 1) // (2 if geometry.HasCurveGeometry() else 1)

    dataset = ogr.Open(str(path))
    return sum(count(feature.geometry()) for feature in dataset.GetLayer(0))


def generalized(source: str) -> None:
    jobs = [conversion(f"{word}.fgb", f"GENERALIZE:TOLERANCE=2.5m,ARCS={word}:{source}", *PLAIN)
            for word in ("YES", "NO")]
    curved, straight = race(*jobs)
    pieces = pieces_in(curved.output)
    show("    GENERALIZE: arcs and segments / segments", pieces / pieces_in(straight.output), 0.6, pieces)
    show("        time", curved.seconds / straight.seconds, 3, curved)


def run() -> None:
    """0.05 mm at 1:50,000 is 2.5 m. CONTOUR's default is 4 m, so its lines have corners of their own."""
    for name, tolerance, most_moves in ("within 0.25 m", ",TOLERANCE=0.25m", 0.3), ("by default", "", None):
        print(f"  the sample's contours, {name}")
        source = f"CONTOUR:INTERVAL=20{tolerance}:{data('jacksboro.tif')}"
        plotted(source, most_moves)
        generalized(source)
