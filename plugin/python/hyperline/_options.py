"""Keywords as the library's options structs."""
import ctypes as c
import numbers
from functools import cache
from typing import Any, Callable, Iterable, Iterator, NamedTuple

import numpy as np

from ._errors import Error
from ._interrupts import Interruption, Progress
from ._library import LONLAT, Ground, Handle, call, declare, library

NoteFunction = c.CFUNCTYPE(None, c.c_void_p, c.c_char_p)
ProgressFunction = c.CFUNCTYPE(c.c_bool, c.c_void_p, c.c_double)

declare(hl_options_size=c.c_size_t, hl_options_describe=c.c_bool, hl_options_why_idle=c.c_char_p)


class Row(NamedTuple):
    """An hl_option_info. What it lacks is empty."""
    key: str
    type: str
    choices: str
    initial: str
    help: str


def spelled(value: Any) -> str:
    """A value as it would be typed in an option."""
    if isinstance(value, (bool, np.bool_)):
        return "YES" if value else "NO"
    if isinstance(value, (list, tuple, Iterator)) or np.ndim(value):
        return "/".join(spelled(item) for item in value)
    return str(value)


def text_of(value: Any, exactly: bool = False) -> str:
    """As the driver writes a field's value."""
    if isinstance(value, (numbers.Integral, np.bool_)):
        return str(int(value))
    if isinstance(value, numbers.Real):
        number = float(value) + 0.0  # which turns -0 into 0
        digits = 17 if exactly else 7 if abs(number) < 1e5 else 12
        return f"{number:.{digits}g}"
    return "" if value is None else str(value)


def ranks_text(ranks: Any) -> str:
    """Each is spelled as the values of a column are, since it is compared with those."""
    if isinstance(ranks, str) or not isinstance(ranks, Iterable):
        return text_of(ranks, exactly=True)
    texts = [text_of(rank, exactly=True) for rank in ranks]
    for text in texts:
        if "/" in text:
            raise Error(f"ranks= cannot hold {text!r}, since a slash separates them: rename that value")
    return "/".join(texts)


def key_of(keyword: str) -> str:
    return "3D" if keyword == "with_z" else keyword.upper()


def keyword_of(key: str) -> str:
    return "with_z" if key == "3D" else key.lower()


@cache
def table_named(name: str) -> Any:
    """What hl_NAME_table gives."""
    function = getattr(library, f"hl_{name}_table")
    function.restype = Handle
    return function()


@cache
def rows_of(table: str) -> dict[str, Row]:
    rows: dict[str, Row] = {}
    info = (c.c_char_p * len(Row._fields))()
    while library.hl_options_describe(table_named(table), c.c_size_t(len(rows)), info):
        row = Row(*((text or b"").decode() for text in info))
        rows[row.key] = row
    return rows


def crs_text(crs: Any) -> str:
    """From an EPSG code, a CRS of osgeo, pyproj or rasterio, or text."""
    for method in ("ExportToWkt", "to_wkt"):
        if hasattr(crs, method):
            return str(getattr(crs, method)())
    return f"EPSG:{crs}" if isinstance(crs, (int, np.integer)) else str(crs)


# The options whose values are not spelled in the usual way.
SPELLINGS: dict[str, Callable[[Any], str]] = {"CRS": crs_text, "RANKS": ranks_text}


class Options:
    """The struct of one table, with those of the keywords that the table has."""

    def __init__(self, table: str, keywords: dict[str, Any]) -> None:
        self.table = table_named(table)
        size = library.hl_options_size(self.table)
        self.struct = (c.c_double * (size // 8 + 1))()
        library.hl_options_init(self.table, self.struct, c.c_size_t(size))
        # The struct points into these.
        self.texts: dict[str, bytes] = {}
        for keyword, value in keywords.items():
            key = key_of(keyword)
            if value is None or key not in rows_of(table):
                continue
            text = SPELLINGS.get(key, spelled)(value)
            if "\0" in text:
                raise Error(f"{keyword}= cannot hold a zero character")
            self.texts[key] = text.encode()
            call("hl_options_set", self.table, self.struct, key.encode(), self.texts[key])

    def why_idle(self, key: str, contents: int) -> str | None:
        """What completes "KEY has no effect", or None if it has one. `contents` are HL_HOLDS_ flags."""
        reason = library.hl_options_why_idle(self.table, self.struct, key.encode(), c.c_uint(contents))
        return None if reason is None else str(reason.decode())

    def work(self) -> Any:
        """The hl_work of a long job's options."""
        return WorkStart.from_buffer(self.struct).work

    def is_on_lonlat(self) -> bool:
        return bool(GroundStart.from_buffer(self.struct).ground.kind == LONLAT)


class WorkStruct(c.Structure):
    """An hl_work."""
    _fields_ = [("threads", c.c_int), ("context", c.c_void_p), ("note", NoteFunction),
                ("progress", ProgressFunction)]


class WorkStart(c.Structure):
    """What the options of any long job start with."""
    _fields_ = [("size", c.c_size_t), ("work", WorkStruct)]


class GroundStart(WorkStart):
    """Packing, generalizing, smoothing and contouring have their ground next."""
    _fields_ = [("ground", Ground)]


class Work(Interruption):
    """Gathers a job's notes, and passes on its progress. Each call into the job must be made inside it."""

    def __init__(self, progress: Progress) -> None:
        super().__init__(progress)
        self.notes: list[str] = []
        self.struct = WorkStruct(
            note=NoteFunction(lambda _, text: self.notes.append(text.decode(errors="replace"))),
            progress=ProgressFunction(lambda _, done: self.go_on(done)))

    def follow(self, options: Options, crs: Any = None) -> Options:
        """Has the options report here. A `crs` gives them their ground."""
        work = options.work()
        work.note, work.progress = self.struct.note, self.struct.progress
        library.hl_options_review(options.table, options.struct, c.byref(self.struct))
        if crs is not None:
            ground = GroundStart.from_buffer(options.struct).ground
            call("hl_ground_from_crs", crs_text(crs).encode(), c.byref(ground))
        return options
