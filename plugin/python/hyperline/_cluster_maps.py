"""Generalizing on a cluster. The caller only says which task comes next; the workers share a folder."""
from __future__ import annotations

import ctypes as c
import json
import math
import os
import uuid
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any, Callable, NamedTuple, Sequence

from . import _files, _shared_jobs
from ._destinations import Destination, Format, PartedLayer, Parts
from ._errors import Error, warn
from ._keywords import GENERALIZE_TABLES, takes
from ._library import FileName, Handle, version
from ._shared_jobs import LayerFacts, Result, Source
from ._sources import absolute, files_in
from ._tasks import Span, TaskProgress, Tasks, name_of
from ._translate import native

# Every cell looks into every batch, so there should be no more batches than can keep the workers busy.
MOST_BATCHES = 1024
# Each batch costs several tasks in each pass. Beyond a few of them, none is smaller than this many bytes.
FEW_BATCHES, SMALL_BATCH = 8, 64 << 20
# A job takes about this many times the bytes of its source, and at least this many bytes for a feature.
MEMORY_PER_BYTE, MEMORY_PER_FEATURE = 6, 1000
# No feature takes fewer bytes of a source. It bounds their number where the ids have gaps.
LEAST_FEATURE_BYTES = 30
# About the shares of a job's time at which the reading ends, and the writing begins.
READ, WRITE = 0.1, 0.85


class Layer(NamedTuple):
    number: int
    name: str
    facts: LayerFacts
    id_column: str
    fields: list[str]


def layers_of(source: Source, notes: list[str]) -> list[Layer]:
    with _shared_jobs.opened(source, notes) as dataset:
        return [layer_of(dataset, number) for number in range(native().GDALDatasetGetLayerCount(dataset))]


def layer_of(dataset: Handle, number: int) -> Layer:
    gdal, facts = native(), LayerFacts()
    gdal.HyperlineDescribeLayer(dataset, number, c.byref(facts))
    layer = gdal.GDALDatasetGetLayer(dataset, number)
    definition = gdal.OGR_L_GetLayerDefn(layer)
    fields = [gdal.OGR_Fld_GetNameRef(gdal.OGR_FD_GetFieldDefn(definition, field))
              for field in range(gdal.OGR_FD_GetFieldCount(definition))]
    return Layer(number, os.fsdecode(gdal.OGR_L_GetName(layer)), facts,
                 os.fsdecode(gdal.OGR_L_GetFIDColumn(layer)), list(map(os.fsdecode, fields)))


def for_part(format: Format, layer: Layer, keeps_ids: bool) -> Format:
    """For a format with a column of ids. A field of the same name would be taken for that column."""
    column = layer.id_column or "fid"
    while not layer.id_column and column in map(str.lower, layer.fields):
        column = "source_" + column
    if not any(pair.startswith("FID=") for pair in format.layer_options):
        format = replace(format, layer_options=[*format.layer_options, f"FID={column}"])
    return replace(format, arguments=[*format.arguments, "-preserve_fid"]) if keeps_ids else format


def id_ranges(facts: LayerFacts, source_bytes: float) -> list[tuple[int, int]]:
    """About one for each cell that the layer will fill. They do not depend on the workers."""
    ids = facts.end_id - facts.first_id
    features = min(ids, source_bytes / LEAST_FEATURE_BYTES)
    memory = max(MEMORY_PER_BYTE * source_bytes, MEMORY_PER_FEATURE * features)
    most = min(max(FEW_BATCHES, math.ceil(memory / SMALL_BATCH)), ids, MOST_BATCHES)
    count = max(1, min(math.ceil(memory / facts.max_memory), most))
    cuts = [facts.first_id + ids * number // count for number in range(count + 1)]
    return list(zip(cuts, cuts[1:]))


class Coordinator:
    def __init__(self, source: Source, source_bytes: int, layers: list[Layer], tasks: Tasks,
                 notes: list[str]) -> None:
        self.source, self.layers, self.tasks, self.notes = source, layers, tasks, notes
        self.with_ascending_ids = {layer.number for layer in layers if layer.facts.is_divisible}
        divisible_ids = sum(layer.facts.end_id - layer.facts.first_id for layer in layers)
        self.bytes_per_id = source_bytes / max(divisible_ids, 1)

    def run(self, function: Callable[..., bytes], calls: Sequence[tuple[Any, ...]], span: Span) -> list[Any]:
        return self.replies_in(self.tasks.results(function, [(self.source, *call) for call in calls], span))

    def replies_in(self, files: list[Path]) -> list[Any]:
        replies = [json.loads(file.read_bytes()) for file in files]
        self.notes += [note for reply in replies for note in reply["notes"]]
        return replies

    def take(self, layer: Layer, batch: int, span: Span) -> int:
        """Gives the number of batches."""
        facts = layer.facts
        if not facts.is_divisible:
            reply, = self.run(_shared_jobs.take_layer, [(layer.number, facts.job, batch)], span)
            if reply["ids_ascend"]:
                self.with_ascending_ids.add(layer.number)
            return int(reply["batches"])
        ranges = id_ranges(facts, self.bytes_per_id * (facts.end_id - facts.first_id))
        calls = [(layer.number, facts.job, number, *ids) for number, ids in enumerate(ranges, batch)]
        return len(self.run(_shared_jobs.take_ids, calls, span))

    def run_steps(self, job: int, batches: int, span: Span) -> int:
        """Gives the number of the last step."""
        number, done = 0, 0.0
        while True:
            step, = self.run(_shared_jobs.plan_step, [(job, batches, number)], span.part(done, done))
            number, done = step["number"], step["done"] + step["share"]
            if not step["tasks"]:
                return int(number)
            self.run(_shared_jobs.run_task, [(job, number, task) for task in range(step["tasks"])],
                     span.part(step["done"], done))

    def run_job(self, job: int, span: Span) -> list[Result]:
        members = [layer for layer in self.layers if layer.facts.job == job]
        firsts = [0]
        for layer, own in zip(members, span.part(0, READ).divided(len(members))):
            firsts.append(firsts[-1] + self.take(layer, firsts[-1], own))
        last_step = self.run_steps(job, firsts[-1], span.part(READ, 1))
        return [Result(layer.number, job, last_step, first, end)
                for layer, first, end in zip(members, firsts, firsts[1:])]

    def run_jobs(self) -> list[Result]:
        jobs = sorted({layer.facts.job for layer in self.layers if not layer.facts.obstacle})
        spans = Span(0, WRITE).divided(len(jobs))
        return [result for job, span in zip(jobs, spans) for result in self.run_job(job, span)]

    def write_parts(self, results: list[Result], parts: Parts, format: Format) -> None:
        """A format sorts by the ids that it keeps, so those that neither ascend nor have a column go."""
        has_ids = parts.destination.can_keep_ids()
        renumbers = {"-explodecollections", "-unsetfid"} & set(map(str.lower, format.arguments))
        calls: list[tuple[Any, ...]] = []
        written = []
        for layer in self.layers:
            wants_ids = layer.number in self.with_ascending_ids or layer.id_column != ""
            keeps_ids = has_ids and wants_ids and not renumbers
            own = for_part(format, layer, keeps_ids) if has_ids else format
            batches = [[result._replace(first_batch=batch, end_batch=batch + 1)]
                       for result in results if result.layer == layer.number
                       for batch in range(result.first_batch, result.end_batch)] or [[]]
            paths = [parts.path(len(calls) + number) for number in range(len(batches))]
            calls += [(self.source, shown, layer.number, own, path) for shown, path in zip(batches, paths)]
            written.append(PartedLayer(layer.name, paths, keeps_ids))
        self.replies_in(parts.write(self.tasks, _shared_jobs.write, calls, Span(WRITE, 1)))
        parts.publish(written)


def notes_on_obstacles(layers: list[Layer]) -> list[str]:
    return [f"GENERALIZE, layer {layer.name}: {layer.facts.obstacle.decode()} cannot be done in cells, so "
            "one process does the whole layer"
            for layer in layers if layer.facts.obstacle and layer.facts.has_geometry]


@takes(*GENERALIZE_TABLES, open_ended=True)
def generalize(source: FileName,
               destination: FileName,
               *,
               max_memory: str = "256MB",
               scheduler: Any = None,
               workers: int | None = None,
               progress: TaskProgress = None,
               work_folder: FileName | None = None,
               format: str | None = None,
               arguments: Sequence[str] = (),
               **options: Any) -> None:
    """Generalizes a source in cells, and gives what ogr2ogr does in cells of the same size.

    The keywords are GENERALIZE's, or else the output's. A destination that ends with a slash, or has no
    extension and no format, is a folder of parts, which the workers write.

    max_memory: About how much memory one task takes. The result depends on it, and not on the workers.
    scheduler: A Dask scheduler's address, or a Client. Without one, local workers start.
    workers: How many local workers to start. The default is one for each core.
    progress: A flag for a bar, or a function of the tasks done and an estimate of their total.
    work_folder: Where the workers share their files. The default is the destination's name plus .parts.
    format: GDAL's name for the output's format. The default follows the extension, and is GPKG for parts.
    arguments: Further words for ogr2ogr, such as ["-preserve_fid"]. They apply to each part by itself.
    """
    name, target = "GENERALIZE:" + absolute(source), Destination(destination, format)
    if max_memory is None:
        raise Error("max_memory=None is not valid: give a size with its unit, such as 500MB")
    files = files_in(name)
    target.refuse_any_of([file for file, _, _ in files])
    options["max_memory"] = max_memory
    own, for_layer, for_dataset = _files.sort_options(name, target.driver, options)
    if not any(pair.startswith("NUM_THREADS=") for pair in own):
        own.append("NUM_THREADS=1")
    output = Format(target.driver.ShortName, for_layer, for_dataset, _files.words_of(arguments))
    job = name_of(name, own, files, version(), os.path.abspath(target.path))
    tasks = Tasks.for_job(job, target.default_work_folder, work_folder, scheduler, workers, progress)
    shared = Source(name, [*own, "PROGRESS=NO"], str(tasks.folder), version(), uuid.uuid4().hex)
    notes: list[str] = []
    try:
        layers = layers_of(shared, notes)
        notes += notes_on_obstacles(layers)
        with tasks:
            tasks.callback(close_on_workers, tasks)
            coordinator = Coordinator(shared, sum(size for _, size, _ in files), layers, tasks, notes)
            results = coordinator.run_jobs()
            if target.has_parts:
                parts = Parts(target, job)
                with tasks.writing(target.path):
                    coordinator.write_parts(results, parts, output)
        if not target.has_parts:
            with tasks.writing(target.path):
                reply = _shared_jobs.write(shared, results, None, output, target.path)
            notes += json.loads(reply)["notes"]
    finally:
        _shared_jobs.close_idle()
    tasks.clear()
    if target.has_parts:
        parts.clear()
    tasks.report_end()
    warn(notes)


def close_on_workers(tasks: Tasks) -> None:
    """A worker that this does not reach closes the source when it gets its next job."""
    if tasks.client is not None and tasks.client.status == "running":
        with suppress(OSError):
            tasks.client.run(_shared_jobs.close_idle, on_error="ignore")
