"""A pandas column as a field of an .hpk file, and back. docs/format.md gives the bytes of each type."""
import datetime
import json
import numbers
import struct
from typing import Any, Callable, NamedTuple, Sequence

import numpy as np

from ._errors import Error

# The year, month, day, hour, minute, time zone flag and seconds.
MOMENT = struct.Struct("<h5Bf")
UTC_FLAG, QUARTER_HOUR = 100, datetime.timedelta(minutes=15)
LIST_ITEMS = {"IntegerList": "<i4", "Integer64List": "<i8", "RealList": "<f8"}


class FieldType(NamedTuple):
    """By OGR's names."""
    type: str
    subtype: str | None = None


BY_DTYPE = {
    "bool": FieldType("Integer", "Boolean"), "boolean": FieldType("Integer", "Boolean"),
    "int8": FieldType("Integer", "Int16"), "uint8": FieldType("Integer", "Int16"),
    "int16": FieldType("Integer", "Int16"), "uint16": FieldType("Integer"), "int32": FieldType("Integer"),
    "uint32": FieldType("Integer64"), "int64": FieldType("Integer64"), "uint64": FieldType("Integer64"),
    "float32": FieldType("Real", "Float32"), "float64": FieldType("Real"),
}
# The first class that all of a column's values belong to gives its type.
BY_CLASS: list[tuple[Any, FieldType]] = [
    (str, FieldType("String")), ((bool, np.bool_), FieldType("Integer", "Boolean")),
    (numbers.Integral, FieldType("Integer64")), (numbers.Real, FieldType("Real")),
    ((bytes, bytearray), FieldType("Binary")), (datetime.datetime, FieldType("DateTime")),
    (datetime.date, FieldType("Date")), (datetime.time, FieldType("Time")),
]
BY_ITEM_CLASS: list[tuple[Any, FieldType]] = [
    (str, FieldType("StringList")), ((bool, np.bool_), FieldType("IntegerList", "Boolean")),
    (numbers.Integral, FieldType("Integer64List")), (numbers.Real, FieldType("RealList")),
]
SEQUENCES = list, tuple, np.ndarray


def first_that_fits(values: Sequence[Any], types: list[tuple[Any, FieldType]]) -> FieldType | None:
    classes = set(map(type, values))
    return next((found for wanted, found in types if all(issubclass(own, wanted) for own in classes)), None)


def type_of(dtype: str, values: Sequence[Any]) -> FieldType | None:
    """None for values that OGR has no type for."""
    present = [value for value in values if value is not None]
    found = BY_DTYPE.get(dtype) or first_that_fits(present, BY_CLASS)
    # A datetime is also a date, and would lose its time among those.
    if found == FieldType("Date") and any(isinstance(value, datetime.datetime) for value in present):
        return FieldType("DateTime")
    if found is None and all(isinstance(value, SEQUENCES) for value in present):
        found = first_that_fits([item for value in present for item in value], BY_ITEM_CLASS)
    if found is None and all(isinstance(value, (dict, *SEQUENCES)) for value in present):
        found = FieldType("String", "JSON")
    return found


def moment_bytes(moment: Any) -> bytes:
    offset = moment.utcoffset() if hasattr(moment, "utcoffset") else None
    if offset and offset % QUARTER_HOUR and isinstance(moment, datetime.datetime):
        moment, offset = moment.astimezone(datetime.timezone.utc), datetime.timedelta()
    year, month, day, hour, minute, second, microsecond = (
        getattr(moment, part, 0) for part in "year month day hour minute second microsecond".split())
    flag = 0 if offset is None else UTC_FLAG + offset // QUARTER_HOUR
    # A float32 must not round up into the next minute.
    return MOMENT.pack(year, month, day, hour, minute, flag, min(second + microsecond / 1e6, 59.999))


def plain(value: Any) -> Any:
    return value.tolist() if hasattr(value, "tolist") else str(value)


def encoder(field: FieldType) -> Callable[[Any], bytes]:
    """For the types that are stored as strings."""
    if field.type in LIST_ITEMS:
        # By way of Python's numbers, since NumPy casts one of its own that is too large with no error.
        return lambda items: np.array(items, object).astype(LIST_ITEMS[field.type]).tobytes()
    if field.type == "StringList":
        return lambda items: b"".join(item.encode() + b"\0" for item in items)
    if field.subtype == "JSON":
        return lambda value: json.dumps(value, ensure_ascii=False, default=plain).encode()
    if field.type == "String":
        return lambda value: str(value).encode()
    if field.type == "Binary":
        return bytes
    return moment_bytes


def moment_in(data: bytes, kind: str) -> Any:
    year, month, day, hour, minute, flag, seconds = MOMENT.unpack(data)
    if kind == "Date":
        return datetime.date(year, month, day)
    zone = datetime.timezone((flag - UTC_FLAG) * QUARTER_HOUR) if flag > 1 else None
    # A float32 holds milliseconds. A leap second has no place in Python's types.
    milliseconds = min(round(1000 * seconds), 59999)
    time = datetime.time(hour, minute, milliseconds // 1000, milliseconds % 1000 * 1000, zone)
    return time if kind == "Time" else datetime.datetime.combine(datetime.date(year, month, day), time)


def json_in(data: bytes) -> Any:
    try:
        return json.loads(data)
    except ValueError:
        return data.decode(errors="replace")


def decoder(field: FieldType) -> Callable[[bytes], Any]:
    if field.type in LIST_ITEMS:
        kind = "bool" if field.subtype == "Boolean" else LIST_ITEMS[field.type]
        return lambda data: np.frombuffer(data, LIST_ITEMS[field.type]).astype(kind).tolist()
    if field.type == "StringList":
        return lambda data: data.decode(errors="replace").split("\0")[:-1]
    if field.type in ("Date", "Time", "DateTime"):
        return lambda data: moment_in(data, field.type)
    if field.subtype == "JSON":
        return json_in
    if field.type == "Binary":
        return bytes
    return lambda data: data.decode(errors="replace")


def series_of(pandas: Any, name: str, field: FieldType, stored: list[Any]) -> Any:
    """A Series from numbers or bytes, with None for what is missing. Integers stay exact beside those."""
    if field.type == "Real":
        return pandas.Series(stored, dtype="float32" if field.subtype == "Float32" else "float64")
    if field.type in ("Integer", "Integer64"):
        kind = "Int64" if field.type == "Integer64" else "Int16" if field.subtype == "Int16" else "Int32"
        if field.subtype == "Boolean":
            flags = [value if value is None else bool(value) for value in stored]
            return pandas.Series(flags, dtype="boolean" if None in stored else "bool")
        return pandas.Series(stored, dtype=kind if None in stored else kind.lower())
    decode = decoder(field)
    try:
        values = [None if value is None else decode(value) for value in stored]
    except (ValueError, OverflowError, struct.error) as failure:
        raise Error(f"field {name} has a value that is no {field.type}: {failure}; columns= can leave the "
                    "field out") from None
    inferred = field in (FieldType("String"), FieldType("DateTime")) and any(values)
    return pandas.Series(values, dtype=None if inferred else object)
