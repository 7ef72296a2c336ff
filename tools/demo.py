"""Takes the sample data through the drivers, and measures what comes out."""
import os
import shlex
import shutil
import subprocess
from pathlib import Path

from bench.corpus import ROOT
from oracle.measure import Layer, deviation

TOWN_SCALES = (10_000, 25_000, 50_000, 100_000)


def shell(command: str) -> None:
    print(f"$ {command}", flush=True)
    subprocess.run(shlex.split(command), check=True)


def round_trip(source: str, name: str, option: str, metres: float) -> None:
    packed, unpacked = f"build/demo/{name}.hpk", f"build/demo/{name}-unpacked.gpkg"
    shell(f"ogr2ogr {packed} {source} -lco {option}")
    shell(f"ogr2ogr {unpacked} {packed}")
    worst = deviation(Layer.read(source), Layer.read(unpacked))
    print(f"  {Path(source).stat().st_size:,} bytes became {Path(packed).stat().st_size:,}; "
          f"the measured deviation is {worst:.2f} m, and the tolerance {metres:g} m\n")
    if worst > metres:
        raise SystemExit("the tolerance does not hold")


def sheet(output: str, source: str) -> str:
    """The command that draws a finished sheet of contours."""
    on_sheet = [
        "PAPER=A3", "FRAME=YES", "SCALE_BAR=YES", "'TITLE=Jacksboro, Tennessee'", "PEN_WIDTH=0.15/0.35/0.2",
        "EXTENT=-84.338/36.55/-84.124/36.652", "PENS=3", "'PEN_COLORS=#c08a55/#6b3410/#000000'",
        "FRAME_PEN=3", "LEGEND=YES", "NORTH_ARROW=YES", "'CREDIT=Heights: U.S. Geological Survey'"
    ]
    on_layer = ["LABEL_FIELD=elev", "LABEL_UPHILL=YES", "LABEL_PLACE=CLEAR", "PEN_FIELD=is_index",
                "'LEGEND_TEXT=Contour, 20 m/Index contour, 100 m'"]
    return " ".join([f"ogr2ogr {output} {source}", *(f"-lco {option}" for option in on_layer),
                     *(f"-dsco {option}" for option in on_sheet)])


def town(output: str, scale: int, on_sheet: list[str], enlargement: float = 1) -> str:
    """The command that generalizes the suburb for a scale, and draws it."""
    widths, drawn_widths = ("/".join(f"{width * factor:g}" for width in (0.6, 0.5, 0.4, 0.3))
                            for factor in (1, enlargement))
    rules = [f"SCALE={scale}", "TOPOLOGY=MAP", "FOR_buildings=THEME=BUILDINGS",
             f"FOR_roads=THEME=ROADS,RANK_FIELD=highway,SYMBOL_WIDTH={widths}"]
    on_layers = ["FOR_buildings=HATCH=SOLID,OUTLINE=NO", f"FOR_roads=RANK_FIELD=highway,WIDTH={drawn_widths}"]
    on_sheet = [f"SCALE={scale / enlargement:g}", "PEN_WIDTH=0.1/0.3", "'PEN_COLORS=#303030/#e08a3c'",
                *on_sheet]
    return " ".join([f"ogr2ogr {output} GENERALIZE:sample-data/suburb.gpkg",
                     *(f"-oo {option}" for option in rules), *(f"-lco {option}" for option in on_layers),
                     *(f"-dsco {option}" for option in on_sheet)])


def main() -> None:
    os.chdir(ROOT)
    shutil.rmtree("build/demo", ignore_errors=True)
    Path("build/demo").mkdir(parents=True)
    round_trip("sample-data/europe.fgb", "europe", "SCALE=10000000", 1000)
    round_trip("sample-data/counties.fgb", "counties", "TOLERANCE=2km", 2000)
    shell("ogr2ogr build/demo/contours.gpkg CONTOUR:sample-data/jacksboro.tif -oo INTERVAL=20 "
          "-oo TOLERANCE=1m -oo DEPRESSIONS=YES")
    round_trip("build/demo/contours.gpkg", "contours", "TOLERANCE=2m", 2)
    for name in ("sheet.hpgl", "sheet.svg"):
        shell(sheet(f"build/demo/{name}", "build/demo/contours.hpk"))
    for scale, paper in zip(TOWN_SCALES, ("A3", "A5", "A5", "A5")):
        on_sheet = [f"PAPER={paper}", "SCALE_BAR=YES",
                    "'CREDIT=Map data (c) OpenStreetMap contributors, ODbL'"]
        shell(town(f"build/demo/town-{scale}.svg", scale, on_sheet))
    print("\nThe sheets are build/demo/sheet.svg, and build/demo/town-*.svg for a town at four scales.")


print(f"To use the drivers from this shell: export GDAL_DRIVER_PATH={ROOT}/build/gdalplugins")

if __name__ == "__main__":
    main()
