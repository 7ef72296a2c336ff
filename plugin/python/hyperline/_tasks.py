"""Runs tasks on Dask, and keeps each result on disk so that an interrupted job can resume."""
import hashlib
import itertools
import os
import re
import sys
from contextlib import ExitStack
from pathlib import Path
from typing import Any, Callable, Sequence

from ._library import Error

try:
    import distributed
except ImportError as missing:
    raise ImportError("hyperline.cluster needs Dask: install Debian's python3-distributed") from missing

Progress = bool | Callable[[int, int], None] | None


def show_progress(done: int, total: int) -> None:
    print(f"\r[{'#' * (40 * done // total):<40}] {done} of {total}",
          end="\n" * (done == total),
          file=sys.stderr,
          flush=True)


class Tasks(ExitStack):
    """A task is a function that returns bytes, and its arguments, which also name its result."""

    def __init__(self, folder: Path, scheduler: Any, workers: int | None, progress: Progress) -> None:
        super().__init__()
        self.folder, self.scheduler, self.workers = folder, scheduler, workers
        self.client: Any = scheduler if hasattr(scheduler, "submit") else None
        shown = sys.stderr.isatty() if progress is None else progress
        self.progress = progress if callable(progress) else show_progress if shown else None

    def connect(self) -> Any:
        if self.client is None:
            place = self.scheduler or self.enter_context(
                distributed.LocalCluster(n_workers=self.workers or len(os.sched_getaffinity(0)),
                                         threads_per_worker=1,
                                         host="127.0.0.1",
                                         dashboard_address=None))
            try:
                self.client = self.enter_context(distributed.Client(place, set_as_default=False))
            except OSError as failure:
                raise Error(f"cannot reach the scheduler: {failure}") from failure
        return self.client

    def file_of(self, function: Callable[..., bytes], call: tuple[Any, ...]) -> Path:
        return self.folder / (hashlib.sha256(repr((function.__name__, call)).encode()).hexdigest() + ".done")

    def run(self, function: Callable[..., bytes],
            calls: Sequence[tuple[Any, ...]]) -> tuple[list[Path], list[Error]]:
        """Gives the file of each result, and the failures."""
        self.folder.mkdir(exist_ok=True)
        files = [self.file_of(function, call) for call in calls]
        waiting = [(file, call) for file, call in zip(files, calls) if not file.exists()]
        if not waiting:
            return files, []
        client, upcoming, done = self.connect(), iter(waiting), len(files) - len(waiting)
        failures: list[Error] = []
        running: dict[Any, Path] = {}
        finished = distributed.as_completed(loop=client.loop)
        try:
            while True:
                # Results wait in the workers' memory, so only a few tasks for each are out at a time.
                room = max(4 * sum(client.nthreads().values()) - len(running), not running)
                for file, call in itertools.islice(upcoming, room):
                    future = client.submit(function, *call, pure=False)
                    running[future] = file
                    finished.add(future)
                if not running:
                    return files, failures
                future = next(finished)
                try:
                    self.save(running.pop(future), future.result())
                except (Error, distributed.KilledWorker) as failure:
                    failures.append(Error(str(failure)))
                done += 1
                if self.progress:
                    self.progress(done, len(files))
        finally:
            client.cancel(list(running))

    @staticmethod
    def save(file: Path, result: bytes) -> None:
        with open(file.with_suffix(".part"), "wb") as stream:
            stream.write(result)
            stream.flush()
            os.fsync(stream.fileno())
        file.with_suffix(".part").replace(file)

    def clear(self) -> None:
        """Removes the results, and then the folder unless it holds something else."""
        for file in self.folder.iterdir():
            if re.fullmatch(r"[0-9a-f]{64}\.(done|part)", file.name):
                file.unlink()
        if not any(self.folder.iterdir()):
            self.folder.rmdir()
