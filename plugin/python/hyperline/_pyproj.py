"""Answers the library's questions about CRSs through pyproj, in a wheel. See crs_by_pyproj.c."""
import ctypes as c
import itertools
import math
import warnings
from typing import Any, Callable

from ._errors import Error
from ._library import INVALID, LONLAT, OK, PLANE, Failure, Ground, doubles_at, library

# So that longitudes and latitudes need nothing but NumPy.
WGS_84_NAMES = "EPSG:4326", "OGC:CRS84", "WGS84"
WGS_84_GROUND = LONLAT, 1, 6378137.0, 1 - 6356752.314245179 / 6378137.0


class Projected(c.Structure):
    """An hl_projected_crs."""
    _fields_ = [("semi_major", c.c_double), ("definition", c.c_char * 1024)]


def pyproj_module() -> Any:
    try:
        import pyproj
    except ImportError:
        raise Error("reading a CRS needs pyproj: pip install pyproj") from None
    return pyproj


def horizontal_crs(text: bytes) -> Any:
    pyproj = pyproj_module()
    try:
        crs = pyproj.CRS(text.decode())
    except pyproj.exceptions.CRSError:
        raise Error(f'PROJ cannot read the CRS "{text.decode()[:200]}"') from None
    while crs.is_bound or crs.is_compound:
        crs = crs.source_crs if crs.is_bound else crs.sub_crs_list[0]
    return crs


def describe_ground(text: bytes, ground: Any) -> None:
    if text.decode().upper() in WGS_84_NAMES:
        ground[0] = Ground(*WGS_84_GROUND)
        return
    crs = horizontal_crs(text)
    unit = crs.axis_info[0].unit_conversion_factor
    if crs.coordinate_system.name in ("ellipsoidal", "spherical"):
        degrees, ellipsoid = unit / (math.pi / 180), crs.ellipsoid
        ground[0] = Ground(LONLAT, 1 if abs(degrees - 1) < 1e-8 else degrees, ellipsoid.semi_major_metre,
                           1 - ellipsoid.semi_minor_metre / ellipsoid.semi_major_metre)
    elif unit > 0:
        ground[0] = Ground(PLANE, unit)


def describe_projected(text: bytes, projected: Any) -> None:
    crs = horizontal_crs(text)
    if crs.is_projected:
        # pyproj warns that a PROJ string leaves things out. Only the projection's parameters are wanted.
        warnings.filterwarnings("ignore", "You will likely lose", module="pyproj")
        definition = (crs.to_proj4() or "").encode()
        projected[0] = Projected(crs.ellipsoid.semi_major_metre, definition[:Projected.definition.size - 1])


def base_in_degrees(crs: Any) -> Any:
    definition = crs.geodetic_crs.to_json_dict()
    for axis in definition["coordinate_system"]["axis"][:2]:
        axis["unit"] = "degree"
    return pyproj_module().CRS.from_json_dict(definition)


# The library holds an operation by its number here.
operations: dict[int, Any] = {}
numbers = itertools.count(1)


def new_operation(source_text: bytes | None, target_text: bytes | None, operation: Any) -> None:
    pyproj = pyproj_module()
    source, target = (horizontal_crs(text) if text else None for text in (source_text, target_text))
    if source and target and source.equals(target):
        return
    try:
        transformer = pyproj.Transformer.from_crs(source or base_in_degrees(target),
                                                  target or base_in_degrees(source), always_xy=True)
    except (pyproj.exceptions.ProjError, AttributeError):
        raise Error("PROJ has no way from its CRS to the map's") from None
    operation[0] = number = next(numbers)
    operations[number] = transformer


def apply_operation(number: int, address: int, count: int) -> None:
    points = doubles_at(address, count, 2)
    if count == 1:
        points[0] = operations[number].transform(*points[0].tolist())
    else:
        points[:, 0], points[:, 1] = operations[number].transform(points[:, 0], points[:, 1])


def with_status(answer: Callable[..., None], *types: Any) -> Any:
    """As a C function of `types` and an hl_error, which no exception leaves."""
    def guarded(*arguments: Any) -> int:
        *given, error = arguments
        try:
            answer(*given)
        except Exception as failure:
            if error:
                error[0] = Failure(INVALID, str(failure).encode()[:Failure.message.size - 1])
            return INVALID
        return OK

    return c.CFUNCTYPE(c.c_int, *types, c.POINTER(Failure))(guarded)


# In the order of crs_answers.
ANSWERS = (
    with_status(describe_ground, c.c_char_p, c.POINTER(Ground)),
    with_status(describe_projected, c.c_char_p, c.POINTER(Projected)),
    with_status(new_operation, c.c_char_p, c.c_char_p, c.POINTER(c.c_size_t)),
    c.CFUNCTYPE(None, c.c_size_t, c.c_void_p, c.c_size_t)(apply_operation),
    c.CFUNCTYPE(None, c.c_size_t)(operations.__delitem__),
)


def stand_in_for_proj() -> None:
    """Does nothing to a library that has PROJ."""
    if hasattr(library, "hl_wheel_answer_crs_with"):
        library.hl_wheel_answer_crs_with((c.c_void_p * len(ANSWERS))(*(c.cast(one, c.c_void_p)
                                                                       for one in ANSWERS)))
