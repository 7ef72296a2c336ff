"""Contouring on a cluster: workers trace blocks, and the caller finds which pieces belong together."""
from __future__ import annotations

import os
from array import array
from pathlib import Path
from typing import Any, Callable, Iterator, Sequence

import numpy as np

from . import _files
from ._contour_blocks import (BLOCK, COUNT, ELEV, FIRST, IS_INDEX, START_X, Traced, block_ends, block_lines,
                              block_range, empty_contours, write_lines, write_part)
from ._contours import Contour, default_interval
from ._destinations import Destination, Format, PartedLayer, Parts
from ._drivers import gdal_with_drivers
from ._errors import Error, warn
from ._keywords import CONTOUR_TABLES, takes
from ._library import Array, FileName, version
from ._seams import Joiner, Piece, line_through
from ._sources import absolute, stamp
from ._tasks import Span, TaskProgress, Tasks, name_of

# About the share of the time for a folder of parts that goes to tracing.
TRACING_SHARE = 0.7


class Blocks:
    """The squares of a raster that are traced apart, row by row."""

    def __init__(self, source: str, options: list[str], side: int) -> None:
        self.source, self.options, self.side = source, options, side
        with _files.watched() as gdal:
            raster = _files.open_source(source, gdal.OF_RASTER,
                                        [pair[7:] for pair in options if pair.startswith("SOURCE_")])
        columns = range(0, raster.RasterXSize, side)
        self.across = len(columns)
        self.cells = [f"CELLS={column}/{row}/{column + side}/{row + side}"
                      for row in range(0, raster.RasterYSize, side) for column in columns]
        self.inverse = gdal_with_drivers().InvGeoTransform(raster.GetGeoTransform())
        self.notes: list[str] = []

    def choose_interval(self, tasks: Tasks) -> None:
        whole = [pair for pair in self.options if not pair.startswith("BOUNDARY=")]
        files = tasks.results(block_range, [(self.source, [*whole, part]) for part in self.cells])
        heights = [float(word) for file in files for word in file.read_text().split("/") if word] or [0]
        self.options.append(f"INTERVAL={default_interval(min(heights), max(heights))!r}")

    def calls(self, *more: object) -> list[tuple[Any, ...]]:
        return [(self.source, [*self.options, part], number, *more)
                for number, part in enumerate(self.cells)]

    def joined(self, files: list[Path],
               piece_of: Callable[[list[float], Array], Piece]) -> Iterator[list[Piece]]:
        """The pieces of each line. It holds only the lines that reach the last row of blocks."""
        joiner: Joiner[Piece] = Joiner()
        for count, file in enumerate(files, 1):
            notes, pieces, points = Traced.load(file)
            self.notes += map(str, notes)
            for row in pieces.tolist():
                start_x, start_y, end_x, end_y = row[START_X:]
                yield from joiner.add((row[ELEV], start_x, start_y), (row[ELEV], end_x, end_y),
                                      piece_of(row, points))
            if count % self.across == 0:
                settled = count // self.across * self.side - 3 if count < len(files) else np.inf
                yield from joiner.release(lambda end: self.row_at(end[1], end[2]) < settled)

    def row_at(self, x: float, y: float) -> float:
        return float(self.inverse[3] + self.inverse[4] * x + self.inverse[5] * y)


def whole_lines(blocks: Blocks, files: list[Path]) -> Iterator[Contour]:
    def with_vertices(row: list[float], points: Array) -> Contour:
        first, count = int(row[FIRST]), int(row[COUNT])
        return Contour(row[ELEV], bool(row[IS_INDEX]), points[first:first + count].copy())

    for pieces in blocks.joined(files, with_vertices):
        yield pieces[0]._replace(points=line_through([piece.points for piece in pieces]))


def write_parts(blocks: Blocks, tasks: Tasks, parts: Parts, format: Format, layer: str) -> None:
    """A line that crosses blocks goes to the part of the block that has its middle piece."""
    files = tasks.results(block_ends, blocks.calls(tasks.folder), Span(0, TRACING_SHARE))
    orders = [(array("d"), array("q")) for _ in files]
    for rows in blocks.joined(files, lambda row, _: row[:COUNT + 1]):
        pieces, sizes = orders[int(rows[len(rows) // 2][BLOCK])]
        pieces.extend(number for row in rows for number in row)
        sizes.append(len(rows))
    calls = [(blocks.source, blocks.options, number, tasks.folder, pieces.tobytes(), sizes.tobytes(), format,
              parts.path(number)) for number, (pieces, sizes) in enumerate(orders)]
    for file in parts.write(tasks, write_part, calls, Span(TRACING_SHARE, 1)):
        blocks.notes += file.read_bytes().decode().split("\0")[:-1]
    parts.publish([PartedLayer(layer, [call[-1] for call in calls if os.path.exists(call[-1])])])


def check_options(options: Sequence[str], block: int) -> None:
    if block < 8:
        raise Error(f"block={block} is too small: give 8 cells or more")
    for key in {pair.partition("=")[0] for pair in options} & {"WINDOW", "CELLS"}:
        raise Error(f"a cluster contours the whole raster, so it takes no {key.lower()}=: use "
                    "hyperline.convert")
    if "OUTPUT=BANDS" in map(str.upper, options):
        raise Error("a cluster cannot join bands across its blocks: use hyperline.convert")


@takes(*CONTOUR_TABLES, open_ended=True)
def contour(source: FileName,
            destination: FileName,
            *,
            scheduler: Any = None,
            workers: int | None = None,
            block: int = 2048,
            progress: TaskProgress = None,
            work_folder: FileName | None = None,
            format: str | None = None,
            **options: Any) -> None:
    """Contours a raster in blocks of cells, and writes the lines that a single run would give.

    The keywords are CONTOUR's, or else the output's. A destination that ends with a slash, or has no
    extension and no format, is a folder of parts, which the workers write.

    scheduler: A Dask scheduler's address, or a Client. Without one, local workers start.
    workers: How many local workers to start. The default is one for each core.
    block: The side of a block, in cells.
    progress: A flag for a bar, or a function of the tasks done and their total.
    work_folder: Where finished blocks wait. The default is the destination's name plus .parts.
    format: GDAL's name for the output's format. The default follows the extension, and is GPKG for parts.
    """
    name, target = absolute(source), Destination(destination, format, may_be_dataset=True)
    own, for_layer, for_dataset = _files.sort_options("CONTOUR:", target.driver, options)
    output = Format(target.driver.ShortName, for_layer, for_dataset, [])
    check_options(own, block)
    own = ["BOUNDARY=" + absolute(pair[9:]) if pair.startswith("BOUNDARY=") else pair for pair in own]
    has_levels = any(pair.startswith(("INTERVAL=", "LEVELS=", "EXPONENT=")) for pair in own)
    blocks = Blocks(name, own, block)
    model = empty_contours(name, own if has_levels else [*own, "LEVELS=0"])
    stamps = [stamp(name), *(stamp(pair[9:].partition("|")[0]) for pair in own if pair[:9] == "BOUNDARY=")]
    job = name_of(name, own, block, stamps, version(), os.path.abspath(target.path), target.has_parts)
    with Tasks.for_job(job, target.default_work_folder, work_folder, scheduler, workers, progress) as tasks:
        if not has_levels:
            blocks.choose_interval(tasks)
        if target.has_parts:
            parts = Parts(target, job)
            write_parts(blocks, tasks, parts, output, model.GetLayer(0).GetName())
        else:
            files = tasks.results(block_lines, blocks.calls())
    if not target.has_parts:
        lines = whole_lines(blocks, files)
        with tasks.writing(target.path):
            blocks.notes += write_lines(lines, model, output.write, target.path, tasks.folder)
    tasks.clear()
    if target.has_parts:
        parts.clear()
        tasks.report_end()
    warn(blocks.notes)
