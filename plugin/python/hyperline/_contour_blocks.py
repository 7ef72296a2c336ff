"""The tasks of cluster.contour."""
from __future__ import annotations

import io
import os
import tempfile
from itertools import chain
from pathlib import Path
from typing import Any, Callable, Iterable, Iterator, NamedTuple

import numpy as np

from ._contours import Contour
from ._destinations import Format
from ._errors import Error
from ._files import open_source, watched
from ._library import Array
from ._seams import line_through
from ._tasks import save

# The columns of a table of pieces. FIRST and COUNT are places among the vertices of the piece's block.
ELEV, IS_INDEX, BLOCK, FIRST, COUNT, START_X, START_Y, END_X, END_Y, COLUMNS = range(10)


class Traced(NamedTuple):
    """What a block gives. It is stored as its three arrays."""
    notes: Array
    pieces: Array
    points: Array

    def to_bytes(self) -> bytes:
        stream = io.BytesIO()
        for array in self:
            np.save(stream, array)
        return stream.getvalue()

    @classmethod
    def load(cls, file: Path) -> Traced:
        with open(file, "rb") as stream:
            return cls(np.load(stream), np.load(stream), np.load(stream))


def block_range(source: str, options: list[str]) -> bytes:
    with watched() as gdal:
        dataset = open_source("CONTOUR:" + source, gdal.OF_VECTOR, [*options, "LEVELS=0"])
        return str(dataset.GetLayer(0).GetMetadataItem("HEIGHT_RANGE") or "").encode()


def vertices_of(line: Any) -> Array:
    # Little-endian WKB has 9 bytes before the coordinates.
    return np.frombuffer(bytes(line.ExportToIsoWkb(1)), "<f8", offset=9).reshape(line.GetPointCount(), -1)


def trace(source: str, options: list[str], block: int) -> Traced:
    notes: list[str] = []
    with watched(notes) as gdal:
        dataset = open_source("CONTOUR:" + source, gdal.OF_VECTOR, ["NUM_THREADS=1", "PROGRESS=NO", *options])
        found = [(feature.GetField(0), feature.GetField(1), vertices_of(feature.geometry()))
                 for feature in dataset.GetLayer(0)]
    points = np.concatenate([line for _, _, line in found] or [np.empty((0, 2))])
    counts = np.array([len(line) for _, _, line in found], int)
    ends = np.cumsum(counts)
    pieces = np.column_stack([[elev for elev, _, _ in found], [is_index for _, is_index, _ in found],
                              np.full(len(found), block), ends - counts, counts, points[ends - counts, :2],
                              points[ends - 1, :2]])
    return Traced(np.array(notes, str), pieces, points)


def block_lines(source: str, options: list[str], block: int) -> bytes:
    return trace(source, options, block).to_bytes()


def block_ends(source: str, options: list[str], block: int, folder: Path) -> bytes:
    """Leaves the vertices and the closed lines in the folder, and gives only the table of the open pieces."""
    notes, pieces, points = trace(source, options, block)
    is_closed = (pieces[:, START_X] == pieces[:, END_X]) & (pieces[:, START_Y] == pieces[:, END_Y])
    try:
        save(folder / f"{block}.points", points.tobytes())
        save(folder / f"{block}.rings", pieces[is_closed].tobytes())
    except OSError as failure:
        raise Error(f"a worker cannot write to the work folder {folder}: {failure.strerror}") from None
    return Traced(notes, pieces[~is_closed], points[:0]).to_bytes()


def is_depression(points: Array) -> bool:
    """With high ground on its right, a line goes anticlockwise round a hollow."""
    x, y = (points - points[0])[:, :2].T
    return bool(x[-1] == y[-1] == 0 and x[:-1] @ y[1:] > x[1:] @ y[:-1])


def empty_contours(source: str, options: list[str]) -> Any:
    """A dataset whose layer has the fields, the CRS and the geometry type of the result."""
    with watched() as gdal:
        return open_source("CONTOUR:" + source, gdal.OF_VECTOR, [*options, "CELLS=0/0/1/1"])


def write_flatgeobuf(path: str, model: Any, lines: Iterable[Contour]) -> None:
    from osgeo import ogr
    with watched():
        dataset = ogr.GetDriverByName("FlatGeobuf").CreateDataSource(path)
        layer = dataset.CreateLayer(model.GetName(), model.GetSpatialRef(), model.GetGeomType(),
                                    ["SPATIAL_INDEX=NO"])
        layer.CreateFields(model.schema)
        for line in lines:
            feature = ogr.Feature(layer.GetLayerDefn())
            feature.SetField(0, line.elev)
            feature.SetField(1, int(line.is_index))
            if feature.GetFieldCount() > 2:
                feature.SetField(2, int(is_depression(line.points)))
            header = np.array([2 if line.points.shape[1] == 2 else 1002, len(line.points)], "<u4")
            feature.SetGeometryDirectly(
                ogr.CreateGeometryFromWkb(b"\1" + header.tobytes() + line.points.astype("<f8").tobytes()))
            layer.CreateFeature(feature)
        del layer, dataset


def write_lines(lines: Iterable[Contour], model: Any, deliver: Callable[[str, str], list[str]], path: str,
                folder: Path) -> list[str]:
    """Gives the notes. ogr2ogr's rules apply to the last step, from a file in `folder`."""
    with tempfile.TemporaryDirectory(dir=folder) as own:
        write_flatgeobuf(os.path.join(own, "lines.fgb"), model.GetLayer(0), lines)
        return deliver(os.path.join(own, "lines.fgb"), path)


def stored_lines(folder: Path, block: int, dimensions: int, pieces: Array, sizes: Array) -> Iterator[Contour]:
    """The rings of a block, and then the lines that have these pieces, in runs of these sizes."""
    own = np.fromfile(folder / f"{block}.points").reshape(-1, dimensions)

    def vertices(piece: Array) -> Array:
        first, count = int(piece[FIRST]), int(piece[COUNT])
        if piece[BLOCK] == block:
            return own[first:first + count]
        return np.fromfile(folder / f"{int(piece[BLOCK])}.points", count=count * dimensions,
                           offset=first * dimensions * own.itemsize).reshape(-1, dimensions)

    rings = np.fromfile(folder / f"{block}.rings").reshape(-1, 1, COLUMNS)
    for run in chain(rings, np.split(pieces, np.cumsum(sizes))[:-1]):
        yield Contour(float(run[0, ELEV]), bool(run[0, IS_INDEX]), line_through(list(map(vertices, run))))


def write_part(source: str, options: list[str], block: int, folder: Path, pieces: bytes, sizes: bytes,
               format: Format, path: str) -> bytes:
    """Gives the notes, each ended by a zero byte. Only the first part is written if it is empty."""
    if block and not sizes and not (folder / f"{block}.rings").stat().st_size:
        return b""
    model = empty_contours(source, options)
    from osgeo import ogr
    lines = stored_lines(folder, block, 3 if ogr.GT_HasZ(model.GetLayer(0).GetGeomType()) else 2,
                         np.frombuffer(pieces).reshape(-1, COUNT + 1), np.frombuffer(sizes, "q"))
    notes = write_lines(lines, model, format.write_part, path, folder)
    return "".join(note + "\0" for note in notes).encode()
