"""The tasks of cluster.generalize. The plugin does their work, as drivers/process/cluster describes."""
from __future__ import annotations

import ctypes as c
import json
import os
import threading
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, Iterator, NamedTuple, Sequence

from ._destinations import Format
from ._errors import Error
from ._library import Handle, version
from ._translate import Messages, collected, native, notes_among, open_natively


class LayerFacts(c.Structure):
    _fields_ = [("job", c.c_int), ("is_divisible", c.c_bool), ("first_id", c.c_int64), ("end_id", c.c_int64),
                ("max_memory", c.c_size_t), ("has_geometry", c.c_bool), ("obstacle", c.c_char * 128)]


class Taken(c.Structure):
    _fields_ = [("batches", c.c_size_t), ("ids_ascend", c.c_bool)]


class Step(c.Structure):
    _fields_ = [("number", c.c_size_t), ("tasks", c.c_size_t), ("done", c.c_double), ("share", c.c_double)]


class Result(NamedTuple):
    """Some batches of a layer, once its job has come to its last step."""
    layer: int
    job: int
    step: int
    first_batch: int
    end_batch: int


@dataclass(frozen=True)
class Source:
    """A GENERALIZE dataset. Each of its jobs has a folder in `folder`."""
    name: str
    options: list[str]
    folder: str
    version: str
    # It tells one call of cluster.generalize from the next, and is no part of a task's name.
    call: str = field(repr=False)

    def folder_of(self, job: int) -> bytes:
        return os.fsencode(os.path.join(self.folder, f"map-{job}"))


# The datasets that no task is using, by their call. Some formats are slow to open.
idle: list[tuple[str, Handle]] = []
idle_lock = threading.Lock()


def close_idle(but_for_call: str = "") -> None:
    with idle_lock:
        for entry in [entry for entry in idle if entry[0] != but_for_call]:
            idle.remove(entry)
            native().GDALClose(entry[1])


@contextmanager
def opened(source: Source, notes: list[str]) -> Iterator[Handle]:
    """Raises GDAL's errors, and adds its warnings to `notes`."""
    if source.version != version():
        raise Error(f"a worker has Hyperline {version()}, and the caller {source.version}: they must agree")
    close_idle(but_for_call=source.call)
    with idle_lock:
        dataset = idle.pop()[1] if idle and idle[-1][0] == source.call else None
    messages: Messages = []
    try:
        with collected(messages):
            dataset = dataset or open_natively(source.name, source.options)
            if not dataset:
                notes_among(messages)
                raise Error(f"cannot open {source.name}")
            yield dataset
        notes += notes_among(messages)
    except BaseException:
        if dataset:
            native().GDALClose(dataset)
        raise
    with idle_lock:
        idle.append((source.call, dataset))


def reply(notes: list[str], **values: Any) -> bytes:
    return json.dumps(dict(values, notes=notes)).encode()


def sizes(*numbers: int) -> list[c.c_size_t]:
    return list(map(c.c_size_t, numbers))


def take_ids(source: Source, layer: int, job: int, batch: int, first_id: int, end_id: int) -> bytes:
    notes: list[str] = []
    with opened(source, notes) as dataset:
        native().HyperlineTakeIds(dataset, layer, source.folder_of(job), c.c_size_t(batch),
                                  c.c_int64(first_id), c.c_int64(end_id))
    return reply(notes)


def take_layer(source: Source, layer: int, job: int, batch: int) -> bytes:
    notes: list[str] = []
    taken = Taken()
    with opened(source, notes) as dataset:
        native().HyperlineTakeLayer(dataset, layer, source.folder_of(job), c.c_size_t(batch), c.byref(taken))
    return reply(notes, batches=taken.batches, ids_ascend=taken.ids_ascend)


def plan_step(source: Source, job: int, batches: int, after: int) -> bytes:
    notes: list[str] = []
    step = Step()
    with opened(source, notes) as dataset:
        native().HyperlinePlanStep(dataset, job, source.folder_of(job), *sizes(batches, after), c.byref(step))
    return reply(notes, number=step.number, tasks=step.tasks, done=step.done, share=step.share)


def run_task(source: Source, job: int, step: int, task: int) -> bytes:
    notes: list[str] = []
    with opened(source, notes) as dataset:
        native().HyperlineRunTask(dataset, job, source.folder_of(job), *sizes(step, task))
    return reply(notes)


def write(source: Source, results: Sequence[Result], only_layer: int | None, format: Format,
          path: str) -> bytes:
    """Writes one layer, or all. One that has none of the results is generalized here."""
    notes: list[str] = []
    with opened(source, notes) as dataset:
        shown: Messages = []
        with collected(shown):
            for layer, job, *numbers in results:
                native().HyperlineShowResult(dataset, layer, source.folder_of(job), *sizes(*numbers))
        notes_among(shown)
        native().HyperlineShowOnly(dataset, -1 if only_layer is None else only_layer)
        deliver = format.write if only_layer is None else format.write_part
        notes += deliver(source.name, path, dataset)
        native().HyperlineShowOnly(dataset, -1)
    return reply(notes)
