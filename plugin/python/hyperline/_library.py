"""libhyperline through ctypes: loading it, calling it, and the types that all of its headers share."""
import ctypes as c
import os
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Iterator

import numpy as np
from numpy.typing import NDArray

from ._errors import Error

Array = NDArray[np.float64]
FileName = str | os.PathLike[str]
# Values of hl_status.
OK, INVALID, NO_MEMORY = 0, 1, 2
# As it is named on Linux, on macOS, and on Windows by MinGW and by MSVC.
LIBRARY_FILES = "libhyperline.so.1", "libhyperline.1.dylib", "libhyperline.dll", "hyperline.dll"


def folders() -> tuple[Path, Path]:
    """Where the library and the plugin are: as installed, or else in the build of a source tree."""
    here = Path(__file__).resolve().parent
    if (here / "libraries").is_dir():
        return here / "libraries", here / "libraries"
    if (here / "folders.txt").exists():
        library_folder, plugin_folder = (here / "folders.txt").read_text().splitlines()
        return here / library_folder, here / plugin_folder
    build = Path(os.environ.get("HYPERLINE_BUILD", here.parents[2] / "build"))
    return build, build / "gdalplugins"


def library_file() -> Path:
    folder = folders()[0]
    for name in LIBRARY_FILES:
        if (folder / name).exists():
            return folder / name
    raise ImportError(f"Hyperline's library is not in {folder}. In its checkout, run ./run build, or "
                      "install it with pip install .")


class Failure(c.Structure):
    """An hl_error."""
    _fields_ = [("status", c.c_int), ("message", c.c_char * 1020)]


class Bytes(c.Structure):
    _fields_ = [("data", c.c_void_p), ("size", c.c_size_t), ("capacity", c.c_size_t), ("failed", c.c_bool)]

    def take(self) -> bytes:
        try:
            return bytes((c.c_char * self.size).from_address(self.data)) if self.size else b""
        finally:
            library.hl_bytes_free(c.byref(self))


def doubles_at(address: int, rows: int, columns: int) -> Array:
    """The library's own memory, and not a copy."""
    memory: Any = (c.c_double * (rows * columns)).from_address(address)
    return np.frombuffer(memory).reshape(rows, columns)


class Line(c.Structure):
    """An hl_path."""
    _fields_ = [("points", c.c_void_p), ("count", c.c_size_t), ("z", c.c_void_p), ("m", c.c_void_p)]

    @classmethod
    def of(cls, columns: Array) -> "Line":
        parts = [np.ascontiguousarray(part) for part in (columns[:, :2], *columns.T[2:])]
        line = cls(parts[0].ctypes.data, len(columns), *(part.ctypes.data for part in parts[1:]))
        vars(line)["parts"] = parts
        return line

    def array(self) -> Array:
        if not self.count:
            return np.empty((0, 2))
        return np.column_stack([doubles_at(address, self.count, width)
                                for address, width in ((self.points, 2), (self.z, 1), (self.m, 1))
                                if address])


# Values of hl_unit.
LAYER_UNITS, METRES = 1, 2


class Measure(c.Structure):
    """An hl_length."""
    _fields_ = [("value", c.c_double), ("unit", c.c_int)]

    @classmethod
    def of(cls, given: Any) -> "Measure":
        """Unset for a missing value."""
        length = cls()
        if not is_missing(given) and not library.hl_parse_length(str(given).encode(), c.byref(length)):
            raise Error(f"{given!r} is not a length: give a number, or one with its unit such as '10m'")
        return length

    def bare_in_metres(self) -> "Measure":
        return Measure(self.value, METRES) if self.unit == LAYER_UNITS else self


class Ground(c.Structure):
    _fields_ = [("kind", c.c_int), ("unit", c.c_double), ("semi_major", c.c_double),
                ("flattening", c.c_double)]


# Values of hl_ground_kind.
PLANE, LONLAT = 1, 2


class Handle(c.c_void_p):
    """A pointer that ctypes does not turn into an int."""


library = c.CDLL(str(library_file()))


def declare(**results: Any) -> None:
    """Gives the result type of functions that return neither an int nor nothing."""
    for function, result in results.items():
        getattr(library, function).restype = result


declare(hl_version=c.c_char_p, hl_parse_length=c.c_bool)


def version() -> str:
    return str(library.hl_version().decode())


def call(name: str, *arguments: Any) -> None:
    """Calls a function whose last parameter is its hl_error."""
    failure = Failure()
    status = getattr(library, name)(*arguments, c.byref(failure))
    if status:
        raise (MemoryError if status == NO_MEMORY else Error)(failure.message.decode(errors="replace"))


@contextmanager
def owned(free: str, handle: Handle | None = None) -> Iterator[Handle]:
    """A pointer, empty unless it is given, that goes to the library's function `free` at the end."""
    handle = Handle() if handle is None else handle
    try:
        yield handle
    finally:
        getattr(library, free)(handle)


def is_missing(value: Any) -> bool:
    """None, NaN, or pandas's NA or NaT."""
    return value is None or type(value).__name__ == "NAType" or bool(np.ndim(value) == 0 and value != value)
