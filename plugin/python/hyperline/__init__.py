"""Contour, smooth, generalize, pack and plot map linework within a tolerance.

The functions take the drivers' options as keywords, such as tolerance="10m" or method="spline". Importing the
package gives GeoDataFrames and DataArrays a .hyperline accessor, and makes any installed drivers usable from
osgeo, Fiona and GeoPandas.
"""
from ._accessors import Map, register_accessors
from ._contours import Band, Contour, MarkedContour, contour
from ._drivers import register_drivers
from ._errors import Error, Note
from ._files import convert
from ._hpk_reading import list_layers, read_file
from ._jobs import Omission
from ._library import version
from ._linework import generalize, pack, smooth, unpack
from ._pyproj import stand_in_for_proj
from ._sheets import Sheet
from ._writing import plot, to_file

__all__ = ["Band", "Contour", "Error", "Map", "MarkedContour", "Note", "Omission", "Sheet", "contour",
           "convert", "generalize", "list_layers", "pack", "plot", "read_file", "smooth", "to_file", "unpack"]
__version__ = version()

stand_in_for_proj()
register_accessors()
register_drivers()
