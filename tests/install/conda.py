"""Under conda, pyogrio has the drivers before Hyperline is imported, and agrees with the accessor."""
import importlib
import sys

import geopandas
import pyogrio

assert {"HPK", "GENERALIZE", "SMOOTH", "CONTOUR", "PLOT"} <= set(pyogrio.list_drivers())
by_driver = geopandas.read_file("GENERALIZE:TOLERANCE=5km:sample-data/europe.fgb")

hyperline = importlib.import_module("hyperline")
assert hyperline.__version__ == sys.argv[1]
by_accessor = geopandas.read_file("sample-data/europe.fgb").hyperline.generalize("5km")
assert by_accessor.geom_equals_exact(by_driver, 0).all()
by_accessor.hyperline.to_file("a.hpk", tolerance="1km")
hyperline.convert("a.hpk", "a.gpkg")
assert list(geopandas.read_file("a.gpkg").name) == list(by_driver.name)
