"""The side of coverages.py that needs Shapely 2 and GEOS 3.14, and so runs in conda-forge's Python.

    simplify SOURCE TOLERANCE RESULT [clean]    from file to file, as a user of Shapely would
    calls SOURCE TOLERANCE GEOS_TOLERANCE       prints the CPU seconds of Hyperline's call and of GEOS's
"""
import sys
import time
from typing import Callable

import pyogrio.raw
import shapely


def simplify(source: str, tolerance: str, result: str, clean: str = "") -> None:
    about, _, wkb, columns = pyogrio.raw.read(source)
    polygons = shapely.from_wkb(wkb)
    if clean:
        polygons = shapely.coverage_clean(polygons)
    polygons = shapely.coverage_simplify(polygons, float(tolerance))
    pyogrio.raw.write(result, shapely.to_wkb(polygons), columns, about["fields"], crs=about["crs"],
                      geometry_type="Unknown", promote_to_multi=False, SPATIAL_INDEX="NO")


def cpu_seconds(call: Callable[[], object]) -> float:
    start = time.process_time()
    call()
    return time.process_time() - start


def calls(source: str, tolerance: str, geos_tolerance: str) -> None:
    import hyperline  # Not at the top, where it would add to the time of `simplify`.
    polygons = shapely.from_wkb(pyogrio.raw.read(source)[2])
    rounds = [(cpu_seconds(lambda: hyperline.generalize(polygons, float(tolerance))),
               cpu_seconds(lambda: shapely.coverage_simplify(polygons, float(geos_tolerance))))
              for _ in range(5)]
    print(*map(min, zip(*rounds)))


if __name__ == "__main__":
    if sys.argv[1] == "simplify":
        simplify(*sys.argv[2:])
    else:
        calls(*sys.argv[2:])
