"""to_file and plot, which choose between an .hpk file and a sheet."""
from __future__ import annotations

import os
from pathlib import Path
from typing import Any, Mapping

from ._errors import Error, refuse_given, warn
from ._features import layers_of
from ._hpk_writing import write_hpk
from ._interrupts import Progress
from ._keywords import takes
from ._layers import ForLayers
from ._library import FileName
from ._options import key_of, rows_of
from ._sheets import LAYER_TABLES, Sheet, draw, write_files

PLOT_TABLES = "plot_option", *LAYER_TABLES
PLOT_EXTENSIONS = ".svg", ".hpgl", ".plt", ".gcode", ".ngc", ".nc", ".gc", ".gco", ".tap", ".steps"
# A frame has no style strings.
NOT_FOR_FRAMES = ["styles"]


def given_for(tables: tuple[str, ...], output: str, options: dict[str, Any]) -> dict[str, Any]:
    """The keywords that have a value. Each has to be in one of the tables."""
    given = {keyword: value for keyword, value in options.items() if value is not None}
    refuse_given(f"has no effect on {output}",
                 **{keyword: value for keyword, value in given.items()
                    if not any(key_of(keyword) in rows_of(table) for table in tables)})
    return given


@takes(*PLOT_TABLES, without=[*NOT_FOR_FRAMES, "format"])
def plot(features: Any, *, source_crs: Any = None, for_layers: ForLayers = None, progress: Progress = None,
         **options: Any) -> Sheet:
    """Lays out what to_file takes on a Sheet, and writes no file."""
    drawing = draw(layers_of(features, "layer", source_crs), "sheet.svg",
                   given_for(PLOT_TABLES, "a plot", options), for_layers, progress)
    warn(drawing.notes)
    return Sheet(drawing.summary, [], lambda: drawing)


@takes("hpk_layer_option", *PLOT_TABLES, without=NOT_FOR_FRAMES)
def to_file(features: Any, path: FileName, *, layer: str | None = None, index: bool | None = None,
            source_crs: Any = None, for_layers: ForLayers = None, progress: Progress = None,
            **options: Any) -> Sheet | None:
    """Writes an .hpk file or a plot, by the extension. A plot is also given back, as a Sheet.

    It takes a GeoDataFrame, a GeoSeries, geometries, arrays, or what contour gives; or a dictionary of any of
    those, as one map. An old file is replaced only by a whole one. It needs no GDAL.

    layer: The name of a single layer. The default is that of the file.
    index: Whether an .hpk file stores a frame's index as columns. By default it does, unless the index is of
        integers and has no name.
    """
    name = os.fspath(path)
    if isinstance(features, Mapping):
        refuse_given("names a single layer, and a dictionary names its own", layer=layer)
    layers, extension = layers_of(features, layer or Path(name).stem, source_crs), Path(name).suffix.lower()
    if extension == ".hpk":
        write_hpk(layers, name, given_for(("hpk_layer_option",), "an .hpk file", options), for_layers, index,
                  progress)
        return None
    if extension not in PLOT_EXTENSIONS and options.get("format") is None:
        raise Error(f"cannot write {name}: this writes .hpk, and plots as .svg, .hpgl, .gcode or .steps. For "
                    "other formats, use GeoPandas' own to_file")
    refuse_given("has no effect on a plot", index=index)
    keywords = given_for(PLOT_TABLES, "a plot", options)
    drawing = draw(layers, name, keywords, for_layers, progress)
    files = write_files(name, drawing)
    warn(drawing.notes)
    if extension == ".svg" and "split" not in keywords:
        return Sheet(drawing.summary, files, lambda: drawing)
    shown = {keyword: value for keyword, value in keywords.items() if keyword not in ("format", "split")}
    return Sheet(drawing.summary, files, lambda: draw(layers, "sheet.svg", shown, for_layers, None))
