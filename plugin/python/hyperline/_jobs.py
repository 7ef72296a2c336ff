"""Linework of any form, with its keywords, as the layers of the library's map."""
import ctypes as c
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, Callable, Iterator, Mapping, NamedTuple

import numpy as np

from ._errors import Error, placed
from ._interrupts import Progress
from ._labels import in_order_of
from ._layers import ForLayers, column_named, idle_notes, names_in, no_such_column, one_crs, own_keywords
from ._library import Handle, Measure, call, declare, is_missing, library, owned
from ._options import Options, Work, text_of
from ._shapes import Form, add_shape, contents_of, linework_of, members

declare(hl_map_new=Handle, hl_map_shapes=Handle, hl_map_result_shapes=Handle,
        hl_map_result_omission=c.c_char_p)


def as_text(value: Any) -> bytes:
    return text_of(value, exactly=True).encode()


def as_offset(value: Any) -> c.c_double:
    try:
        return c.c_double(float(value))
    except (TypeError, ValueError):
        raise Error(f"the offset_field has to hold numbers, and has {value!r}") from None


# For each keyword that names a column: the function that gives a shape its value there, and how it takes it.
VALUE_SETTERS: dict[str, tuple[str, Callable[[Any], Any]]] = {
    "class_field": ("hl_map_set_class", as_text),
    "rank_field": ("hl_map_set_rank", as_text),
    "offset_field": ("hl_map_set_offset", as_offset),
}
FIELD_KEYWORDS = "tolerance_field", *VALUE_SETTERS
NO_SHAPE = c.c_size_t(-1).value


class Omission(NamedTuple):
    """An item that was left out. Items go by their positions in their layers."""
    position: int
    rule: str  # the option that left it out, such as MIN_SIZE
    taken_by: int | None  # the item that took it in
    taken_by_layer: Any  # the key of that item's layer, in a map


@dataclass
class Layer:
    key: Any
    given: Any
    items: list[Any]
    form: Form
    first: int  # the number of its first shape in the map
    keywords: dict[str, Any]
    lengths: list[Any] | None = None  # each item's own tolerance

    def numbers(self) -> range:
        return range(self.first, self.first + len(self.items))


def is_single(length: Any) -> bool:
    return not isinstance(length, Mapping) and not isinstance(length, (list, tuple)) and np.ndim(length) == 0


class Job:
    """`length_key` is the keyword of which each item may have a value of its own."""

    def __init__(self, table: str, linework: Any, keywords: dict[str, Any], length_key: str, *, crs: Any,
                 progress: Progress, for_layers: ForLayers = None) -> None:
        self.table, self.length_key, self.work = table, length_key, Work(progress)
        self.is_map = isinstance(linework, Mapping)
        given = linework if self.is_map else {"": linework}
        self.common = {keyword: value for keyword, value in keywords.items() if value is not None}
        self.own = own_keywords(given, for_layers, [table], keywords.keys() & FIELD_KEYWORDS)
        self.spread_lengths(given)
        self.layers: list[Layer] = []
        for key, layer in given.items():
            with self.placed(key):
                items, form, _ = members(layer)
                first = self.layers[-1].numbers().stop if self.layers else 0
                self.layers.append(Layer(key, layer, items, form, first, {**self.common, **self.own[key]}))
                self.take_lengths(self.layers[-1])
        self.check_fields()
        # Those of each layer in the library's map, which points into them.
        self.options: list[Options] = []
        systems = {key: getattr(layer, "crs", None) for key, layer in given.items()}
        self.crs = one_crs(systems) if crs is None else crs

    def placed(self, key: Any) -> Any:
        return placed(f"layer {key}" if self.is_map else "")

    def spread_lengths(self, layers: Mapping[Any, Any]) -> None:
        """A dictionary of tolerances gives each layer its own."""
        if not isinstance(self.common.get(self.length_key), Mapping):
            return
        lengths = self.common.pop(self.length_key)
        if not self.is_map:
            raise Error(f"{self.length_key}= is a dictionary, which is for the layers of a map: give a "
                        "sequence")
        # One dictionary may serve several maps, so a layer too many is no error.
        self.work.notes += [f"{self.length_key}= names {key!r}, which is not a layer of this map"
                            for key in lengths if key not in layers]
        for key in layers:
            if lengths.get(key) is not None:
                self.own[key].setdefault(self.length_key, lengths[key])
            elif key not in lengths and "scale" not in {**self.common, **self.own[key]}:
                raise Error(f"there is no tolerance for layer {key!r}: add it to {self.length_key}=")

    def take_lengths(self, layer: Layer) -> None:
        if is_single(layer.keywords.get(self.length_key)):
            return
        if "tolerance_field" in layer.keywords:
            raise Error("tolerance_field= and a sequence of tolerances both give each item its own: give one")
        layer.lengths = in_order_of(layer.given, layer.keywords.pop(self.length_key), self.length_key)
        if len(layer.lengths) != len(layer.items):
            raise Error(f"there are {len(layer.lengths)} tolerances for {len(layer.items)} items")

    def check_fields(self) -> None:
        """A column that is named for all layers need be in only one, and the others then go without it."""
        for keyword in FIELD_KEYWORDS:
            lacking = [layer for layer in self.layers if keyword in layer.keywords
                       and column_named(layer.given, layer.keywords[keyword]) is None]
            for layer in lacking:
                if keyword in self.own[layer.key] or len(lacking) == len(self.layers):
                    with self.placed(layer.key):
                        raise no_such_column(keyword, layer.keywords[keyword], names_in(layer.given))
                del layer.keywords[keyword]

    def lengths_of(self, layer: Layer, options: Options) -> list[Measure]:
        """Each item's own tolerance, if they have any."""
        column = column_named(layer.given, layer.keywords.get("tolerance_field"))
        if column is None:
            return list(map(Measure.of, layer.lengths or ()))
        lengths = [Measure.of(None if isinstance(value, str) and not value else value) for value in column]
        return [length.bare_in_metres() for length in lengths] if options.is_on_lonlat() else lengths

    def add_layer(self, library_map: Handle, layer: Layer, options: Options) -> None:
        lengths = self.lengths_of(layer, options)
        if layer.lengths is not None or "tolerance_field" in layer.keywords:
            # The map ignores this array, except that a layer with one needs no tolerance.
            call("hl_options_set_shapes", options.table, options.struct, None, options.struct)
        name = str(layer.key).encode() if self.is_map else None
        call("hl_map_add_layer", library_map, name, options.table, options.struct)
        shapes = library.hl_map_shapes(library_map)
        for position, item in enumerate(layer.items):
            add_shape(shapes, position, item)
        for number, length in zip(layer.numbers(), lengths):
            if length.unit:
                call("hl_map_set_tolerance", library_map, c.c_size_t(number), length)
        for keyword, (setter, as_argument) in VALUE_SETTERS.items():
            column = column_named(layer.given, layer.keywords.get(keyword))
            for number, value in zip(layer.numbers(), () if column is None else column):
                if not is_missing(value):
                    call(setter, library_map, c.c_size_t(number), as_argument(value))

    @contextmanager
    def as_map(self) -> Iterator[Handle]:
        with owned("hl_map_free", library.hl_map_new()) as library_map:
            if not library_map:
                raise MemoryError
            # The library wants a layer, even for an empty dictionary.
            for layer in self.layers or [Layer("", [], [], Form(), 0, {}, lengths=[])]:
                with self.placed(layer.key):
                    self.options.append(self.work.follow(Options(self.table, layer.keywords), self.crs))
                    self.add_layer(library_map, layer, self.options[-1])
            self.work.notes += idle_notes(zip(self.options,
                                              (contents_of(layer.items) for layer in self.layers)))
            yield library_map

    @contextmanager
    def result_of(self, function: str, library_map: Handle) -> Iterator[Handle]:
        """Runs one of the library's jobs on a map, and gives its hl_map_result."""
        with owned("hl_map_result_free") as result:
            with self.work:
                call(function, library_map, c.byref(self.options[0].work()), c.byref(result))
            yield result

    def as_given(self, results: list[Any]) -> Any:
        """From a result for each layer."""
        return {layer.key: one for layer, one in zip(self.layers, results)} if self.is_map else results[0]

    def linework_in(self, result: Handle) -> Any:
        shapes = library.hl_map_result_shapes(result)
        return self.as_given([linework_of(shapes, layer.form, layer.numbers()) for layer in self.layers])

    def omissions_in(self, result: Handle) -> Any:
        def omission_of(layer: Layer, number: int) -> Omission | None:
            taker = c.c_size_t()
            rule = library.hl_map_result_omission(result, c.c_size_t(number), c.byref(taker))
            if rule is None:
                return None
            if taker.value == NO_SHAPE:
                return Omission(number - layer.first, rule.decode(), None, None)
            home = next(other for other in self.layers if taker.value in other.numbers())
            return Omission(number - layer.first, rule.decode(), taker.value - home.first,
                            home.key if self.is_map else None)

        return self.as_given([[found for number in layer.numbers() if (found := omission_of(layer, number))]
                              for layer in self.layers])
