"""Converting many files on a cluster, with a task for each."""
from __future__ import annotations

import os
from collections import Counter
from pathlib import Path
from typing import Any, Iterable

from . import _files
from ._errors import Error, warn
from ._keywords import DRIVERS_TABLES, takes
from ._library import FileName
from ._sources import absolute, stamp
from ._tasks import TaskProgress, Tasks, raise_any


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
        tasks.forget_unwritten(convert_one, calls, [destination for _, destination in names])
        files, failures = tasks.run(convert_one, calls)
    warn(note for file in files if file.exists() for note in file.read_bytes().decode().split("\0")[:-1])
    raise_any(failures, len(calls))
    tasks.clear()
