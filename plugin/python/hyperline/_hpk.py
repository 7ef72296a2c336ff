"""What reading and writing an .hpk file share: the types of hpk.h, and a CRS's axes."""
import ctypes as c
import os
from contextlib import contextmanager
from typing import Any, Iterator

import numpy as np

from ._errors import placed
from ._library import Handle, Measure, call, declare, library, owned
from ._options import Work

# Values of hl_hpk_access and of hl_hpk_state.
READ, CREATE = 0, 1
NULL, SET = 1, 2
NO_ID = -1
# An hl_hpk_value.
VALUE = np.dtype([("state", np.intc), ("integer", np.int64), ("real", np.float64), ("data", np.uintp),
                  ("size", np.uintp)], align=True)

declare(hl_hpk_layer_count=c.c_size_t, hl_hpk_layer_at=Handle, hl_hpk_field_count=c.c_size_t,
        hl_hpk_geometry_count=c.c_size_t, hl_hpk_feature_count=c.c_uint64, hl_hpk_layer_properties=Handle,
        hl_hpk_field_properties=Handle, hl_hpk_geometry_properties=Handle, hl_property=c.c_char_p)


class Feature(c.Structure):
    """An hl_hpk_feature."""
    _fields_ = [("id", c.c_int64), ("fields", c.c_void_p), ("geometries", c.c_void_p)]


class Packing(c.Structure):
    """An hl_hpk_packing."""
    _fields_ = [("bound", Measure), ("z_bound", c.c_double), ("m_bound", c.c_double), ("lattice", c.c_double),
                ("spherical", c.c_bool), ("z_tolerance", c.c_double), ("m_tolerance", c.c_double)]


@contextmanager
def opened(path: str, access: int, work: Work) -> Iterator[Handle]:
    with placed(path), owned("hl_hpk_free") as file, work:
        call("hl_hpk_open_path", os.fsencode(path), access, c.byref(work.struct), c.byref(file))
        yield file


def property_of(properties: Handle, key: str) -> str:
    return str((library.hl_property(properties, key.encode()) or b"").decode(errors="replace"))


def axes_of(crs: Any) -> str:
    """The axes of a pyproj CRS that are x, y and any z, as GDAL numbers them."""
    axes = crs.axis_info
    order = list(range(1, len(axes) + 1))
    if len(axes) > 1:
        first, second = axes[:2]
        # About a pole both axes run north, or both south, and only their names tell them apart.
        polar = first.direction == second.direction and first.name.lower().startswith("northing")
        if polar or (first.direction, second.direction) == ("north", "east"):
            order[:2] = 2, 1
    return ",".join(map(str, order))
