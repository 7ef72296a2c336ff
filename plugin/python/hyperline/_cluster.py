"""The functions of hyperline.cluster, and the tasks that they send to workers."""
from __future__ import annotations

import hashlib
import io
import os
import re
import tempfile
from collections import Counter
from pathlib import Path
from typing import Any, Iterable, Iterator, Sequence

import numpy as np

from . import _files
from ._contours import Contour, default_interval
from ._drivers import gdal_with_drivers
from ._errors import Error, warn
from ._files import open_source, watched
from ._keywords import CONTOUR_TABLES, DRIVERS_TABLES, takes
from ._library import FileName
from ._seams import Joiner
from ._tasks import TaskProgress, Tasks


def starts_in(name: str) -> list[int]:
    """Where a file's name may start in a source's."""
    return [0, *(colon.end() for colon in re.finditer(":", name))]


def absolute(name: FileName) -> str:
    """With the file at the end of any prefixes made absolute, since workers have their own folders."""
    text = os.fspath(name)
    for start in starts_in(text):
        if os.path.exists(text[start:].partition("|layername=")[0]):
            return text[:start] + os.path.abspath(text[start:])
    return text


def stamp(source: str) -> str:
    """What changes when any of the files does that a source is made of, behind any prefixes."""
    path = next((source[start:] for start in starts_in(source) if os.path.exists(source[start:])), source)
    # A table's CRS is in a file that GDAL does not list.
    names = {path, os.path.splitext(path)[0] + ".prj", *_files.files_of(path)}
    found = [(name, (status := os.stat(name)).st_size, status.st_mtime_ns)
             for name in sorted(names) if os.path.exists(name)]
    return hashlib.sha256(repr(found).encode()).hexdigest()


def block_range(source: str, options: list[str], _: object) -> bytes:
    with watched() as gdal:
        dataset = open_source("CONTOUR:" + source, gdal.OF_VECTOR, [*options, "LEVELS=0"])
        return str(dataset.GetLayer(0).GetMetadataItem("HEIGHT_RANGE") or "").encode()


def vertices_of(line: Any) -> Any:
    # Little-endian WKB has 9 bytes before the coordinates.
    return np.frombuffer(bytes(line.ExportToIsoWkb(1)), "<f8", offset=9).reshape(line.GetPointCount(), -1)


def block_lines(source: str, options: list[str], _: object) -> bytes:
    notes: list[str] = []
    with watched(notes) as gdal:
        dataset = open_source("CONTOUR:" + source, gdal.OF_VECTOR, ["NUM_THREADS=1", "PROGRESS=NO", *options])
        found = [(feature.GetField(0), feature.GetField(1), vertices_of(feature.geometry()))
                 for feature in dataset.GetLayer(0)]
    result = io.BytesIO()
    np.save(result, np.array(notes, str))
    np.save(result, np.array([(elev, is_index, len(points)) for elev, is_index, points in found], float))
    np.save(result, np.concatenate([points for _, _, points in found] or [np.empty(0)]))
    return result.getvalue()


def notes_in(file: Path) -> list[str]:
    return list(map(str, np.load(file)))


def pieces_in(file: Path) -> Iterator[Contour]:
    with open(file, "rb") as stream:
        _, lines, points = (np.load(stream) for _ in range(3))
    start = 0
    for elev, is_index, count in lines:
        yield Contour(float(elev), bool(is_index), points[start:start + int(count)].copy())
        start += int(count)


def joined_lines(files: list[Path], raster: Any, block: int) -> Iterator[Contour]:
    """Holds only the lines that reach the last row of blocks."""
    joiner, across = Joiner(), len(range(0, raster.RasterXSize, block))
    inverse = gdal_with_drivers().InvGeoTransform(raster.GetGeoTransform())
    for number, file in enumerate(files, 1):
        for piece in pieces_in(file):
            yield from joiner.add(piece)
        if number % across == 0:
            settled = number // across * block - 3 if number < len(files) else np.inf
            yield from joiner.release(
                lambda end: bool(inverse[3] + inverse[4] * end[1] + inverse[5] * end[2] < settled))


def is_depression(points: Any) -> bool:
    """With high ground on its right, a line goes anticlockwise round a hollow."""
    x, y = (points - points[0])[:, :2].T
    return bool(x[-1] == y[-1] == 0 and x[:-1] @ y[1:] > x[1:] @ y[:-1])


def write_lines(path: str, model: Any, lines: Iterator[Contour]) -> None:
    """With the fields, the CRS and the geometry type of a layer."""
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


def raise_any(failures: list[Error], tasks: int) -> None:
    causes = list(dict.fromkeys(map(str, failures)))
    if len(causes) > 10:
        causes[10:] = [f"and {len(causes) - 10} more"]
    if causes:
        raise Error(f"{len(failures)} of {tasks} tasks failed:\n" + "\n".join(causes))


def results(tasks: Tasks, function: Any, calls: Sequence[tuple[Any, ...]]) -> list[Path]:
    files, failures = tasks.run(function, calls)
    raise_any(failures, len(calls))
    return files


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

    The keywords are CONTOUR's, or else the output's.

    scheduler: A Dask scheduler's address, or a Client. Without one, local workers start.
    workers: How many local workers to start. The default is one for each core.
    block: The side of a block, in cells.
    progress: A flag for a bar, or a function of the tasks done and their total.
    work_folder: Where finished blocks wait. The default is the destination's name plus .parts.
    format: GDAL's name for the output's format. The default follows the extension.
    """
    name, target = absolute(source), os.fspath(destination)
    driver = _files.driver_for(target, format)
    own, *for_output = _files.sort_options("CONTOUR:", driver, options)
    keys = {pair.partition("=")[0] for pair in own}
    if block < 8:
        raise Error(f"block={block} is too small: give 8 cells or more")
    for key in keys & {"WINDOW", "CELLS"}:
        raise Error(f"a cluster contours the whole raster, so it takes no {key.lower()}=: use "
                    "hyperline.convert")
    if "OUTPUT=BANDS" in map(str.upper, own):
        raise Error("a cluster cannot join bands across its blocks: use hyperline.convert")
    own = ["BOUNDARY=" + absolute(pair[9:]) if pair.startswith("BOUNDARY=") else pair for pair in own]
    has_levels = bool(keys & {"INTERVAL", "LEVELS", "EXPONENT"})
    with watched() as gdal:
        raster = open_source(name, gdal.OF_RASTER, [pair[7:] for pair in own if pair.startswith("SOURCE_")])
        model = open_source("CONTOUR:" + name, gdal.OF_VECTOR,
                            [*own, "CELLS=0/0/1/1", *["LEVELS=0"] * (not has_levels)])
    version = [stamp(name), *(stamp(pair[9:].partition("|")[0]) for pair in own if pair[:9] == "BOUNDARY=")]
    cells = [
        f"CELLS={column}/{row}/{column + block}/{row + block}" for row in range(0, raster.RasterYSize, block)
        for column in range(0, raster.RasterXSize, block)
    ]
    with Tasks(Path(work_folder or target + ".parts"), scheduler, workers, progress) as tasks:
        if not has_levels:
            whole = [pair for pair in own if not pair.startswith("BOUNDARY=")]
            ranges = [
                file.read_text()
                for file in results(tasks, block_range, [(name, [*whole, part], version) for part in cells])
            ]
            heights = [float(word) for text in ranges if text for word in text.split("/")] or [0]
            own.append(f"INTERVAL={default_interval(min(heights), max(heights))!r}")
        files = results(tasks, block_lines, [(name, [*own, part], version) for part in cells])
    with tempfile.TemporaryDirectory(dir=tasks.folder) as folder:
        write_lines(f"{folder}/lines.fgb", model.GetLayer(0), joined_lines(files, raster, block))
        notes = [note for file in files for note in notes_in(file)]
        notes += _files.deliver(f"{folder}/lines.fgb", target, driver, [[], *for_output], ())
    tasks.clear()
    warn(notes)


def about(source: str, message: str) -> str:
    return message if message.startswith(source + ":") else f"{source}: {message}"


def convert_one(source: str, destination: str, options: dict[str, Any], _: object) -> bytes:
    """Gives the notes, each ended by a zero byte."""
    try:
        notes = _files.converted(source, destination, **options)
    except Error as failure:
        raise Error(about(source, str(failure))) from None
    return "".join(about(source, note) + "\0" for note in notes).encode()


@takes(*DRIVERS_TABLES, open_ended=True)
def convert(pairs: Iterable[tuple[FileName, FileName]],
            *,
            scheduler: Any = None,
            workers: int | None = None,
            progress: TaskProgress = None,
            work_folder: FileName | None = None,
            **options: Any) -> None:
    """Converts each source to its destination, as hyperline.convert does. One failure stops no other.

    scheduler: A Dask scheduler's address, or a Client. Without one, local workers start.
    workers: How many local workers to start. The default is one for each core.
    progress: A flag for a bar, or a function of the tasks done and their total.
    work_folder: Where finished tasks are noted. The default is the first destination's name plus .parts.
    """
    names = [(absolute(source), os.path.abspath(destination)) for source, destination in pairs]
    for destination, count in Counter(destination for _, destination in names).most_common(1):
        if count > 1:
            raise Error(f"{count} sources have the destination {destination}: give each its own")
    if not names:
        return
    calls = [(source, destination, options, stamp(source))
             for source, destination in names]
    with Tasks(Path(work_folder or names[0][1] + ".parts"), scheduler, workers, progress) as tasks:
        for call in calls:
            if not os.path.exists(call[1]):
                tasks.file_of(convert_one, call).unlink(missing_ok=True)
        files, failures = tasks.run(convert_one, calls)
    warn(note for file in files if file.exists() for note in file.read_bytes().decode().split("\0")[:-1])
    raise_any(failures, len(calls))
    tasks.clear()
