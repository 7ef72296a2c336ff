"""Contour, smooth, generalize, pack and plot map linework within a tolerance.

The functions take the drivers' options as keywords, such as tolerance="10m" or method="spline".
"""
from ._contours import Band, Contour, MarkedContour, contour
from ._drivers import register_drivers
from ._errors import Error, Note
from ._files import convert
from ._library import version
from ._linework import generalize, pack, smooth, unpack
from ._pyproj import stand_in_for_proj

__all__ = ["Band", "Contour", "Error", "MarkedContour", "Note", "contour", "convert", "generalize", "pack",
           "smooth", "unpack"]
__version__ = version()

stand_in_for_proj()
register_drivers()
