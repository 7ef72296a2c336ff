"""Does each kind of job with NumPy alone, and prints digests that are the same on every platform.

With --installed, it also checks that the package is a wheel's, and that there is nothing else to lean on.
"""
import hashlib
import importlib.util
import sys
import warnings
from pathlib import Path

import numpy as np

import hyperline


def show(name, *parts):
    assert parts and all(len(part) for part in parts), name
    print(name, hashlib.sha256(b"".join(map(bytes, parts))).hexdigest()[:16])


def numbers(count):
    """Whole numbers from -8 to 8, by Park and Miller's generator, which every platform computes exactly."""
    return np.array([pow(48271, n, 2**31 - 1) % 17 - 8 for n in range(1, count + 1)], float)


def refused(words, function, *arguments, **keywords):
    try:
        function(*arguments, **keywords)
    except hyperline.Error as failure:
        assert words in str(failure), failure
    else:
        sys.exit(f"{function.__name__} did not fail")


warnings.simplefilter("ignore", hyperline.Note)
tracks = list((numbers(4000).reshape(4, 500, 2) + [3, 0]).cumsum(axis=1))
show("generalize", *hyperline.generalize(tracks, 10))
show("lon/lat", *hyperline.generalize([track / 1024 for track in tracks], "1km", crs=4326))
show("smooth", *hyperline.smooth(tracks, method="spline", tolerance=0.5))
show("unpack", *hyperline.unpack(hyperline.pack(tracks, 2)))

heights = numbers(1600).reshape(40, 40).cumsum(axis=0).cumsum(axis=1)
lines, bands = hyperline.contour(heights, interval=40), hyperline.contour(heights, interval=80,
                                                                          output="bands")
show("contour", *(line.points for line in lines))
# Packing polygons asks GEOS whether they are valid.
for name in "carte à l'été Łódź.hpk", "carte à l'été Łódź.svg":
    for _ in "new", "replaced":
        hyperline.to_file(dict(lines=lines, bands=bands), name, tolerance=0.05)
    show(Path(name).suffix, Path(name).read_bytes())
assert hyperline.list_layers("carte à l'été Łódź.hpk") == ["lines", "bands"]

if "--installed" in sys.argv:
    assert (Path(hyperline.__file__).parent / "libraries").is_dir()
    assert not any(map(importlib.util.find_spec, ["osgeo", "shapely", "pyproj", "pandas"]))
    refused("pip install pyproj", hyperline.generalize, tracks, "1m", crs=32616)
    refused("GDAL's Python bindings", hyperline.convert, "a.shp", "a.hpk")
    refused("pip install geopandas", hyperline.read_file, "carte à l'été Łódź.hpk")
