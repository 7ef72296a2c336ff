"""Features on a sheet for a pen plotter. They are drawn as the PLOT driver draws a layer's features."""
import ctypes as c
import os
from contextlib import ExitStack
from typing import Any, Callable, Iterable, NamedTuple

import numpy as np

from ._errors import placed
from ._features import Features
from ._interrupts import Progress
from ._labels import numbers_in
from ._layers import ForLayers, matching_name, no_such_column, own_keywords
from ._library import Bytes, Handle, call, library, owned
from ._options import Options, Work, key_of, text_of
from ._shapes import shapes_of

LAYER_TABLES = "plot_field", "plot_style"


class PlotFeature(c.Structure):
    """An hl_plot_feature."""
    _fields_ = [("size", c.c_size_t), ("layer", c.c_size_t), ("style", c.c_size_t), ("pen_value", c.c_char_p),
                ("label", c.c_char_p), ("minor", c.c_bool), ("priority", c.c_double), ("legend", c.c_char_p),
                ("depression", c.c_bool), ("rank_value", c.c_char_p), ("chorded_radius", c.c_double),
                ("chorded_error", c.c_double)]


class PlotFile(c.Structure):
    """An hl_plot_file."""
    _fields_ = [("size", c.c_size_t), ("suffix", c.c_char_p), ("row", c.c_size_t), ("column", c.c_size_t),
                ("pen", c.c_int), ("data", c.c_void_p), ("length", c.c_size_t)]


Sink = c.CFUNCTYPE(c.c_bool, c.c_void_p, c.POINTER(PlotFile))


class Drawing(NamedTuple):
    files: dict[str, bytes]  # by what is added to the name for each
    summary: str
    notes: list[str]


def texts_in(features: Features, name: str | None, exactly: bool = False) -> list[str]:
    column = features.column(name)
    return [""] * len(features) if column is None else [text_of(value, exactly) for value in column.values]


def pen_of(value: Any, name: str) -> tuple[str, str]:
    """A pen value, and what the legend calls it."""
    if isinstance(value, (bool, np.bool_)):
        return ("2", name) if value else ("1", f"not {name}")
    text = text_of(value)
    return text, text if value is None or isinstance(value, str) else f"{name} {text}"


def priorities_in(features: Features, name: str | None) -> Any:
    """A feature with no value comes after those that have one."""
    column = features.column(name)
    if column is None:
        return np.zeros(len(features))
    return numbers_in({column.name: column.values}, column.name)


def add_layer(plot: Handle, name: str, features: Features, keywords: dict[str, Any]) -> None:
    layer, style, geometries = c.c_size_t(), c.c_size_t(), features.geometries[0]
    call("hl_plot_add_layer", plot, name.encode(), geometries.wkt(), c.byref(layer))
    options = Options("plot_style", keywords)
    call("hl_plot_add_style", plot, options.struct, c.byref(style))
    pens, ranks = features.column(keywords.get("pen_field")), texts_in(features, keywords.get("rank_field"))
    # A number that is to be rounded keeps all of its digits until then.
    labels = texts_in(features, keywords.get("label_field"), exactly="label_decimals" in keywords)
    is_index, depression = texts_in(features, "is_index"), texts_in(features, "depression")
    priorities = priorities_in(features, keywords.get("label_priority_field"))
    for row, geometry in enumerate(geometries.items):
        pen, legend = pen_of(pens.values[row], pens.name) if pens else ("", "")
        feature = PlotFeature(c.sizeof(PlotFeature), layer, style, pen.encode(), labels[row].encode(),
                              is_index[row] == "0", priorities[row], legend.encode(),
                              depression[row].lower() in ("1", "true", "yes"), ranks[row].encode())
        with shapes_of([geometry], first_id=row) as shapes:
            call("hl_plot_add", plot, shapes, c.byref(feature))


def check_fields(layers: Iterable[Features], keywords: dict[str, Any]) -> None:
    """A field that is named for several layers need be in only one."""
    names = [name for features in layers for name in features.names()]
    for keyword, name in keywords.items():
        if keyword.endswith("_field") and matching_name(name, names) is None:
            raise no_such_column(keyword, name, names)


def draw(layers: dict[str, Features], path: str, keywords: dict[str, Any], for_layers: ForLayers,
         progress: Progress) -> Drawing:
    """The path only says what the format is."""
    own, work = own_keywords(layers, for_layers, LAYER_TABLES), Work(progress)
    options = work.follow(Options("plot_option", keywords))
    call("hl_plot_choose_format", os.fsencode(path), c.c_bool("FORMAT" in options.texts), options.struct)
    check_fields(layers.values(), keywords)
    files: dict[str, bytes] = {}

    def keep(file: PlotFile) -> None:
        files[file.suffix.decode()] = c.string_at(file.data, file.length)

    def take(_: object, file: Any) -> bool:
        work.guard(keep, file.contents)
        return work.raised is None

    with owned("hl_plot_free") as plot, work:
        call("hl_plot_new", options.struct, c.byref(plot))
        for keyword in keywords:
            call("hl_plot_mark_given", plot, None, key_of(keyword).encode())
        for name, features in layers.items():
            with placed(f"layer {name}"):
                check_fields([features], own[name])
                add_layer(plot, name, features, {**keywords, **own[name]})
            for keyword in own[name]:
                call("hl_plot_mark_given", plot, name.encode(), key_of(keyword).encode())
            work.check()
        report, summary = Handle(), Bytes()
        call("hl_plot_write_files", plot, Sink(take), None, c.byref(report))
        call("hl_plot_summary", report, c.byref(summary))
    return Drawing(files, summary.take().decode(), work.notes)


def write_files(path: str, drawing: Drawing) -> list[str]:
    """Gives their names. None takes its place until all are whole."""
    stem, extension = os.path.splitext(path)
    names = [stem + suffix + extension for suffix in drawing.files]
    with ExitStack() as stack:
        outputs = [stack.enter_context(owned("hl_output_free")) for _ in names]
        for name, output, data in zip(names, outputs, drawing.files.values()):
            with placed(name):
                call("hl_output_new", os.fsencode(name), c.byref(output))
                call("hl_output_append", output, data, c.c_size_t(len(data)))
        for name, output in zip(names, outputs):
            with placed(name):
                call("hl_output_publish", output, None)
            # Each holds its folder's lock until it is freed.
            library.hl_output_free(output)
            output.value = None
    return names


class Sheet:
    """A plot, which shows itself in a notebook.

    `summary` has its scale, the lengths that the pen goes and the time. `files` has the names that to_file
    wrote.
    """

    def __init__(self, summary: str, files: list[str], draw_pages: Callable[[], Drawing]) -> None:
        self.summary, self.files = summary, files
        self._draw_pages = draw_pages
        self._pages: list[str] | None = None

    @property
    def pages(self) -> list[str]:
        """The SVG of each sheet."""
        if self._pages is None:
            self._pages = [data.decode() for data in self._draw_pages().files.values()]
        return self._pages

    def __repr__(self) -> str:
        return f"<Sheet: {self.summary}>"

    def _repr_svg_(self) -> str:
        """The first sheet, on white paper so that it shows in a dark notebook too."""
        return self.pages[0].replace("<svg ", '<svg style="background:white;max-width:100%;height:auto" ', 1)
