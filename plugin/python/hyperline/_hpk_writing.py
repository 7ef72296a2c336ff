"""Features into an .hpk file."""
import ctypes as c
from typing import Any, Sequence

import numpy as np

from ._errors import Error, placed, warn
from ._features import Features, Geometries
from ._hpk import CREATE, NO_ID, NULL, SET, VALUE, Feature, Packing, axes_of, opened
from ._hpk_values import FieldType, encoder, type_of
from ._interrupts import Progress
from ._layers import ForLayers, idle_notes, one_crs, own_keywords
from ._library import Ground, Handle, call, library
from ._options import Options, Work
from ._shapes import WKB_WITH_M, WKB_WITH_Z, contents_of, shapes_of, wkb_at, wkb_code

# Values go to the library in batches of this many rows, which bounds the memory that they take.
BATCH = 4096


def wkbs_of(items: list[Any]) -> list[bytes]:
    wkbs = []
    for start in range(0, len(items), BATCH):
        with shapes_of(items[start:start + BATCH], first_id=start) as shapes:
            wkbs += [wkb_at(shapes, index) for index in range(library.hl_shapes_count(shapes))]
    return wkbs


def common_type(wkbs: list[bytes]) -> int:
    """The ISO code of the kind that all of them are, or of any kind; with Z and M if any has them."""
    codes = {wkb_code(wkb) for wkb in wkbs if wkb}
    kinds = {code % WKB_WITH_Z for code in codes}
    common = kinds.pop() if len(kinds) == 1 else 0
    if any(code % WKB_WITH_M >= WKB_WITH_Z for code in codes):
        common += WKB_WITH_Z
    if any(code >= WKB_WITH_M for code in codes):
        common += WKB_WITH_M
    return common


def add_geometry_field(layer: Handle, geometries: Geometries, kind: int, packing: str | None) -> None:
    index, ground, wkt = c.c_size_t(library.hl_hpk_geometry_count(layer)), Ground(), geometries.wkt()
    call("hl_ground_from_crs", wkt, c.byref(ground))
    call("hl_hpk_add_geometry", layer, geometries.name.encode(), c.c_uint(kind), wkt, c.byref(ground))
    if wkt:
        library.hl_property_add(library.hl_hpk_geometry_properties(layer, index), b"axes",
                                axes_of(geometries.crs).encode())
    if packing and index.value == 0:
        earlier = Packing.from_buffer_copy(bytes.fromhex(packing))
        call("hl_hpk_set_source_packing", layer, index, c.byref(ground), None, c.byref(earlier),
             c.c_size_t(1))


def add_field(layer: Handle, name: str, field: FieldType) -> None:
    index = c.c_size_t(library.hl_hpk_field_count(layer))
    call("hl_hpk_add_field", layer, name.encode(), field.type.encode())
    if field.subtype:
        library.hl_property_add(library.hl_hpk_field_properties(layer, index), b"subtype",
                                field.subtype.encode())


def point_at(cells: Any, strings: Sequence[bytes]) -> Any:
    """Gives the memory that the cells then point into."""
    memory = np.frombuffer(b"".join(strings) + b"\0", np.uint8)
    cells["size"] = list(map(len, strings))
    cells["data"] = np.cumsum(cells["size"]) - cells["size"] + np.uintp(memory.ctypes.data)
    return memory


def fill(cells: Any, name: str, field: FieldType, values: Sequence[Any]) -> Any:
    """Gives any memory that the cells point into."""
    cells["state"] = [NULL if value is None else SET for value in values]
    try:
        if field.type == "Real":
            cells["real"] = [0 if value is None else value for value in values]
        elif field.type in ("Integer", "Integer64"):
            cells["integer"] = np.array([int(value or 0) for value in values], object).astype(np.int64)
        else:
            encode = encoder(field)
            return point_at(cells, [b"" if value is None else encode(value) for value in values])
    except (OverflowError, UnicodeError, TypeError, ValueError) as failure:
        raise Error(f"column {name} has a value that cannot be stored as {field.type}: {failure}") from None
    return None


def add_features(layer: Handle, fields: list[tuple[str, FieldType, list[Any]]], geometries: list[list[Any]],
                 ids: Sequence[int], work: Work) -> None:
    for start in range(0, len(ids), BATCH):
        work.check()
        batch = slice(start, start + BATCH)
        cells = np.zeros((len(ids[batch]), len(fields) + len(geometries)), VALUE)
        cells["state"] = SET
        borrowed = [fill(cells[:, place], name, field, values[batch])
                    for place, (name, field, values) in enumerate(fields)]
        borrowed += [point_at(cells[:, place], column[batch])
                     for place, column in enumerate(geometries, len(fields))]
        for row, number in enumerate(ids[batch]):
            address = cells.ctypes.data + row * cells.strides[0]
            feature = Feature(number, address, address + len(fields) * VALUE.itemsize)
            call("hl_hpk_add_feature", layer, c.byref(feature))


def ids_in_index(features: Features) -> list[int]:
    ids = features.index[0].values if len(features.index) == 1 else [None]
    if not all(isinstance(number, int) and number >= 0 for number in ids):
        raise Error("fid= takes the features' ids from a frame's index, which has to be of integers from 0 "
                    "up")
    return ids


def add_layer(file: Handle, name: str, features: Features, options: Options, index: bool | None,
              work: Work) -> None:
    has_ids = "FID" in options.texts
    ids = ids_in_index(features) if has_ids else [NO_ID] * len(features)
    layer = Handle()
    call("hl_hpk_add_layer", file, name.encode(), options.struct, c.byref(layer))
    wkbs = [wkbs_of(geometries.items) for geometries in features.geometries]
    for geometries, own in zip(features.geometries, wkbs):
        add_geometry_field(layer, geometries, common_type(own), features.packing)
    stores_index = not (features.index_is_plain or has_ids) if index is None else index
    fields = []
    for column in [*features.index, *features.columns] if stores_index else features.columns:
        field = type_of(column.dtype, column.values)
        if field is None:
            field = FieldType("String")
            work.notes.append(f"layer {name}: column {column.name} is stored as text, since no type of field "
                              "holds all of its values")
        add_field(layer, column.name, field)
        fields.append((column.name, field, column.values))
    add_features(layer, fields, wkbs, ids, work)


def write_hpk(layers: dict[str, Features], path: str, keywords: dict[str, Any], for_layers: ForLayers,
              index: bool | None, progress: Progress) -> None:
    own = own_keywords(layers, for_layers, ["hpk_layer_option"])
    if len(layers) > 1:
        keywords = {"topology": "MAP", **keywords}
    work = Work(progress)
    options = {name: work.follow(Options("hpk_layer_option", {**keywords, **own[name]})) for name in layers}
    one_crs({name: features.geometries[0].crs for name, features in layers.items()
             if options[name].texts.get("TOPOLOGY", b"").upper() == b"MAP"},
            "bring them into one with to_crs, or give topology=True to pack each by itself")
    work.notes += idle_notes((options[name], contents_of(features.geometries[0].items))
                             for name, features in layers.items())
    with opened(path, CREATE, work) as file:
        for name, features in layers.items():
            with placed(f"{path}, layer {name}"):
                add_layer(file, name, features, options[name], index, work)
        work.check()
        call("hl_hpk_save", file)
    warn(work.notes)
