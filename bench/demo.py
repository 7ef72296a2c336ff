"""Takes the sample data through the drivers, and measures what comes out."""
import os
import shlex
import shutil
import subprocess
from pathlib import Path

from .corpus import ROOT
from .measure import Layer, deviation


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


def main() -> None:
    os.chdir(ROOT)
    shutil.rmtree("build/demo", ignore_errors=True)
    Path("build/demo").mkdir(parents=True)
    round_trip("sample-data/europe.fgb", "europe", "SCALE=10000000", 1000)
    round_trip("sample-data/counties.fgb", "counties", "TOLERANCE=2km", 2000)
    print(f"To use the drivers from this shell: export GDAL_DRIVER_PATH={ROOT}/build/gdalplugins")


if __name__ == "__main__":
    main()
