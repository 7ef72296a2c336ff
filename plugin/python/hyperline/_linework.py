"""Packing, generalizing and smoothing in memory.

Linework is an array of n vertices by 2, 3 (with z) or 4 (and m) columns, a Shapely geometry, or a sequence of
either, which is treated as one layer. A dictionary of such layers is one map, whose topology is kept
across them. Results come back in the same form.

A tolerance is one length, or a sequence with one for each item, or for a map a dictionary of either.
"""
from __future__ import annotations

import ctypes as c
from typing import Any, Iterable, Mapping, Sequence

from ._errors import Error, warn
from ._interrupts import Progress
from ._jobs import Job, is_single
from ._keywords import takes
from ._layers import ForLayers, idle_notes
from ._library import Bytes, Handle, Measure, call, library, owned
from ._options import Options
from ._shapes import Form, contents_of, linework_of, parts_of, shapes_of

Length = float | str | None
Lengths = Length | Sequence[Length] | Mapping[str, Any]
FAIR_MOVES = "NORMAL", "X", "Y", "RADIAL", "NONE"


def wants_omissions(output: str | None) -> bool:
    if str(output or "features").lower() not in ("features", "omitted"):
        raise Error(f"output={output!r} is not valid: give 'features' or 'omitted'")
    return str(output).lower() == "omitted"


@takes("generalize_option")
def generalize(linework: Any, tolerance: Lengths = None, *, crs: Any = None,
               tolerance_field: str | None = None, output: str | None = None, for_layers: ForLayers = None,
               progress: Progress = None, **options: Any) -> Any:
    """Redraws linework with few vertices, within the tolerance or scale=. An item that goes becomes None.

    tolerance_field: A GeoDataFrame's column with each row's own tolerance, such as 250 or "2km". A bare
        number is in metres on lon/lat.
    output: "omitted" gives, in place of the result, what was left out: each with the rule, and with what took
        it in.
    """
    omissions = wants_omissions(output)
    job = Job("generalize_option", linework,
              dict(options, tolerance=tolerance, tolerance_field=tolerance_field), "tolerance", crs=crs,
              progress=progress, for_layers=for_layers)
    if any(keywords.get("arcs") for keywords in [job.common, *job.own.values()]):
        raise Error("arrays and Shapely hold no circular arcs: write a file with hyperline.convert")
    with job.as_map() as library_map, job.result_of("hl_generalize_map", library_map) as result:
        made = job.omissions_in(result) if omissions else job.linework_in(result)
    warn(job.work.notes)
    return made


def moves_of(names: Sequence[str]) -> bytes:
    try:
        return bytes(FAIR_MOVES.index(name.upper()) for name in names)
    except (AttributeError, ValueError):
        raise Error(f"each fair_move is one of {', '.join(FAIR_MOVES).lower()}") from None


def set_moves(library_map: Handle, moves: bytes) -> None:
    """There is a move for each vertex of the map."""
    shapes = library.hl_map_shapes(library_map)
    if len(moves) != (count := library.hl_shapes_vertex_count(shapes)):
        raise Error(f"fair_move needs one move, or one for each of the {count} vertices")
    first = 0
    for number in range(library.hl_shapes_count(shapes)):
        end = first + sum(map(len, parts_of(shapes, number)))
        call("hl_map_set_fair_moves", library_map, c.c_size_t(number), moves[first:end])
        first = end


def widest(lengths: Iterable[Any]) -> Any:
    given = [length for length in lengths if Measure.of(length).unit]
    return max(given, key=lambda length: float(Measure.of(length).value), default=None)


@takes("smooth_option")
def smooth(linework: Any, tolerance: Lengths = None, *, crs: Any = None,
           fair_move: str | Sequence[str] | None = None, offset_field: str | None = None,
           for_layers: ForLayers = None, progress: Progress = None, **options: Any) -> Any:
    """Draws curves. An array that an offset cuts in pieces gives a list of arrays.

    fair_move= may have a move for each vertex. With max_deviation=, that is what items may have of their own.

    offset_field: A GeoDataFrame's column to add to the offset, in the CRS's units or in metres on lon/lat.
    """
    moves = None if is_single(fair_move) else moves_of([] if fair_move is None else fair_move)
    keywords = dict(options, tolerance=tolerance, offset_field=offset_field,
                    fair_move=fair_move if moves is None else None)
    length_key = "tolerance" if options.get("max_deviation") is None else "max_deviation"
    job = Job("smooth_option", linework, keywords, length_key, crs=crs, progress=progress,
              for_layers=for_layers)
    for layer in job.layers:
        # A layer needs one of its own, which has to be the widest.
        if layer.lengths is not None:
            layer.keywords[length_key] = widest(layer.lengths)
    with job.as_map() as library_map:
        if moves is not None:
            set_moves(library_map, moves)
        with job.result_of("hl_smooth_map", library_map) as result:
            made = job.linework_in(result)
    warn(job.work.notes)
    return made


@takes("pack_option")
def pack(linework: Any, tolerance: Lengths = None, *, crs: Any = None, progress: Progress = None,
         **options: Any) -> bytes:
    """Packs linework so that what unpack gives back is within the tolerance of it.

    A map comes back as one list, with its layers in order.
    """
    job = Job("pack_option", linework, dict(options, tolerance=tolerance), "tolerance", crs=crs,
              progress=progress)
    # Packed bytes hold one list, so each shape is given its layer and its tolerance.
    items = [item for layer in job.layers for item in layer.items]
    numbers = (c.c_uint32 * len(items))(*(n for n, layer in enumerate(job.layers) for _ in layer.items))
    lengths = None
    if not is_single(tolerance):
        own = [length for layer in job.layers
               for length in layer.lengths or [layer.keywords.get("tolerance")] * len(layer.items)]
        lengths, tolerance = (Measure * len(own))(*map(Measure.of, own)), widest(own)
    settings = job.work.follow(Options("pack_option", dict(options, tolerance=tolerance)), job.crs)
    call("hl_options_set_shapes", settings.table, settings.struct, numbers if job.is_map else None, lengths)
    job.work.notes += idle_notes([(settings, contents_of(items))])
    form = Form(arrays=all(layer.form.arrays for layer in job.layers)) if job.is_map else job.layers[0].form
    packed = Bytes()
    with shapes_of(items) as shapes, job.work:
        call("hl_pack_tagged", shapes, c.c_uint(form.tag()), settings.struct, c.byref(packed))
    data = packed.take()
    warn(job.work.notes)
    return data


def unpack(packed: bytes) -> Any:
    """Gives back packed linework, in the form that it had."""
    data, form = memoryview(packed).tobytes(), c.c_uint()
    with owned("hl_shapes_free") as shapes:
        call("hl_unpack_tagged", data, c.c_size_t(len(data)), c.byref(shapes), c.byref(form))
        return linework_of(shapes, Form.of_tag(form.value))
