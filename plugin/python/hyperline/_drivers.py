"""The GDAL plugin, where there is one. Only convert and cluster need it."""
import ctypes
import importlib.util
from contextlib import suppress
from functools import cache
from typing import Any

from ._errors import Error
from ._imports import when_imported
from ._library import folders

# What Fiona may do with each driver: read, append and write.
MODES = {"HPK": "raw", "PLOT": "rw", "GENERALIZE": "r", "SMOOTH": "r", "CONTOUR": "r"}
WITHOUT_GDAL = "The accessors, to_file and read_file work without it."


def own_plugin() -> str | None:
    """The file that was built or installed with this package. A wheel has none."""
    return next((str(file) for file in folders()[1].glob("gdal_Hyperline.*")), None)


@cache
def gdal_with_drivers() -> Any:
    """The module osgeo.gdal, once it has Hyperline's drivers."""
    try:
        from osgeo import gdal
    except ImportError as missing:
        raise Error("this needs GDAL's Python bindings: install conda-forge's gdal or Debian's "
                    f"python3-gdal. {WITHOUT_GDAL}") from missing
    if gdal.GetDriverByName("HPK") is None and (plugin := own_plugin()):
        try:
            ctypes.CDLL(plugin).GDALRegister_Hyperline()
        except OSError as failure:
            raise Error(f"cannot load Hyperline's GDAL plugin: {failure}") from None
    if gdal.GetDriverByName("HPK") is None:
        raise Error(f"this needs Hyperline's GDAL plugin, built for GDAL {gdal.__version__}: install "
                    "Hyperline's conda or Debian package, or set GDAL_DRIVER_PATH to the plugin's folder. " +
                    WITHOUT_GDAL)
    return gdal


def register_drivers() -> None:
    """Makes the drivers usable from osgeo, Fiona and GeoPandas, if this package came with them."""
    if own_plugin() and importlib.util.find_spec("osgeo"):
        # Whoever calls convert gets the message.
        with suppress(Error):
            gdal_with_drivers()
    when_imported("fiona", lambda fiona: fiona.supported_drivers.update(MODES))
