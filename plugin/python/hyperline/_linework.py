"""Packing, generalizing and smoothing in memory.

Linework is an array of n vertices by 2, 3 (with z) or 4 (and m) columns, a Shapely geometry, or a sequence of
either, which is treated as one layer. A dictionary of such layers is one map, whose topology is kept
across them. Results come back in the same form.

A tolerance is one length, or a sequence with one for each item, or for a map a dictionary of either.
"""
from __future__ import annotations

import ctypes as c
from operator import itemgetter
from typing import Any, Mapping, Sequence

import numpy as np

from ._errors import Error, listed, warn
from ._interrupts import Progress
from ._keywords import takes
from ._labels import in_order_of
from ._library import Bytes, Measure, call, library, owned
from ._options import Options, Work
from ._shapes import Form, linework_of, members, shapes_of

Length = float | str | None
Lengths = Length | Sequence[Length] | Mapping[str, Any]
FAIR_MOVES = "NORMAL", "X", "Y", "RADIAL", "NONE"


def is_single(length: Any) -> bool:
    return not isinstance(length, Mapping) and np.ndim(length) == 0


class Job:
    """Linework of any form as one list, with the options that give each item its layer and its tolerance."""

    def __init__(self, name: str, linework: Any, crs: Any, keywords: dict[str, Any], own_key: str) -> None:
        self.work = Work(keywords.pop("progress"))
        self.is_map = isinstance(linework, Mapping)
        self.given = given = linework if self.is_map else {"": linework}
        self.layers = {key: members(layer)[:2] for key, layer in given.items()}
        self.items = [item for items, _ in self.layers.values() for item in items]
        own = None if is_single(keywords.get(own_key)) else self.own_lengths(keywords.pop(own_key))
        if own is not None and name != "generalize":
            # These need one for the job, which has to be the widest.
            sizes = [(Measure.of(length).value, length) for length in own if Measure.of(length).unit]
            keywords[own_key] = max(sizes, key=itemgetter(0))[1] if sizes else None
        systems = {key: layer.crs for key, layer in given.items() if getattr(layer, "crs", None) is not None}
        first = next(iter(systems), None)
        for key, system in systems.items():
            if system != systems[first]:
                raise Error(f"layers {first} and {key} are in different CRSs, so they cannot be one map")
        self.options = self.work.follow(Options(name + "_option", keywords),
                                        systems.get(first) if crs is None else crs)
        self.numbers = np.repeat(np.arange(len(given), dtype=np.uint32),
                                 [len(items) for items, _ in self.layers.values()])
        self.lengths = own and (Measure * len(own))(*map(Measure.of, own))
        call("hl_options_set_shapes", self.options.table, self.options.struct,
             c.c_void_p(self.numbers.ctypes.data if self.is_map else None), self.lengths or None)

    def own_lengths(self, given: Any) -> list[Any]:
        for key in given.keys() - self.layers.keys() if isinstance(given, Mapping) else ():
            raise Error(f"the tolerances name {key!r}, and the layers are {listed(map(repr, self.layers))}")
        lengths: list[Any] = []
        for key, (items, _) in self.layers.items():
            if isinstance(given, Mapping) and key not in given:
                raise Error(f"there is no tolerance for layer {key!r}")
            own = given[key] if isinstance(given, Mapping) else given
            own = [own] * len(items) if is_single(own) else in_order_of(self.given[key], own, "tolerance")
            if len(own) != len(items):
                raise Error(f"there are {len(own)} tolerances for {len(items)} items")
            lengths += own
        return lengths

    def reshaped(self, function: str, moves: Any = None) -> Any:
        with shapes_of(self.items) as shapes, owned("hl_shapes_free") as result:
            if moves is not None:
                if len(moves) != library.hl_shapes_vertex_count(shapes):
                    raise Error("fair_move needs one move, or one for each vertex")
                library.hl_smooth_set_moves(self.options.struct, moves)
            with self.work:
                call(function, shapes, self.options.struct, c.byref(result))
            layers, first = {}, 0
            for key, (items, form) in self.layers.items():
                layers[key] = linework_of(result, form, range(first, first := first + len(items)))
        return layers if self.is_map else layers[""]


def moves_of(names: Sequence[str]) -> bytes:
    try:
        return bytes(FAIR_MOVES.index(name.upper()) for name in names)
    except (AttributeError, ValueError):
        raise Error(f"each fair_move is one of {'/'.join(FAIR_MOVES)}") from None


@takes("generalize_option")
def generalize(linework: Any, tolerance: Lengths = None, *, crs: Any = None, progress: Progress = None,
               **options: Any) -> Any:
    """Redraws linework with few vertices, within the tolerance or scale=. Lengths with units need a crs."""
    job = Job("generalize", linework, crs, dict(options, tolerance=tolerance, progress=progress), "tolerance")
    result = job.reshaped("hl_generalize")
    warn(job.work.notes)
    return result


@takes("smooth_option")
def smooth(linework: Any, tolerance: Lengths = None, *, crs: Any = None, progress: Progress = None,
           **options: Any) -> Any:
    """Draws curves. An array that an offset cuts in pieces gives a list of arrays.

    fair_move= may have a move for each vertex. With max_deviation=, that is what items may have of their own.
    """
    moves = None if is_single(options.get("fair_move")) else moves_of(options.pop("fair_move"))
    job = Job("smooth", linework, crs, dict(options, tolerance=tolerance, progress=progress),
              "tolerance" if options.get("max_deviation") is None else "max_deviation")
    result = job.reshaped("hl_smooth", moves)
    warn(job.work.notes)
    return result


@takes("pack_option")
def pack(linework: Any, tolerance: Lengths = None, *, crs: Any = None, progress: Progress = None,
         **options: Any) -> bytes:
    """Packs linework so that what unpack gives back is within the tolerance of it.

    A map comes back as one list, with its layers in order.
    """
    job, packed = Job("pack", linework, crs, dict(options, tolerance=tolerance, progress=progress),
                      "tolerance"), Bytes()
    forms = [form for _, form in job.layers.values()]
    form = forms[0] if not job.is_map else Form(arrays=all(form.arrays for form in forms))
    with shapes_of(job.items) as shapes, job.work:
        call("hl_pack_tagged", shapes, c.c_uint(form.tag()), job.options.struct, c.byref(packed))
    data = packed.take()
    warn(job.work.notes)
    return data


def unpack(packed: bytes) -> Any:
    """Gives back packed linework, in the form that it had."""
    data, form = memoryview(packed).tobytes(), c.c_uint()
    with owned("hl_shapes_free") as shapes:
        call("hl_unpack_tagged", data, c.c_size_t(len(data)), c.byref(shapes), c.byref(form))
        return linework_of(shapes, Form.of_tag(form.value))
