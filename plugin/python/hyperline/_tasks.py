"""Runs tasks on Dask, and keeps each result on disk so that an interrupted job can resume."""
import hashlib
import os
import re
import sys
import time
from collections import deque
from concurrent.futures import CancelledError
from contextlib import ExitStack
from pathlib import Path
from typing import Any, Callable, Iterable, Sequence

from ._errors import Error, refuse_given
from ._interrupts import bar

try:
    import distributed
    from dask.system import CPU_COUNT
except ImportError as missing:
    raise ImportError("hyperline.cluster needs Dask: install distributed with pip or conda, or Debian's "
                      "python3-distributed") from missing

# How long a job waits while the cluster has no worker, before it gives up.
PATIENCE_SECONDS = 30
# How long it first waits for a finished result to arrive, before it runs the task again.
FETCH_SECONDS = 5.0

TaskProgress = bool | Callable[[int, int], None] | None


def show_progress(done: int, total: int) -> None:
    print(f"{bar(done / total)} {done} of {total}",
          end="\n" * (done == total),
          file=sys.stderr,
          flush=True)


class Tasks(ExitStack):
    """A task is a function that returns bytes, and its arguments, which also name its result."""

    def __init__(self, folder: Path, scheduler: Any, workers: int | None, progress: TaskProgress) -> None:
        super().__init__()
        if scheduler is not None:
            refuse_given("is for a local cluster, and a scheduler has its own", workers=workers)
        self.folder, self.scheduler, self.workers = folder, scheduler, workers
        self.client: Any = scheduler if hasattr(scheduler, "submit") else None
        shown = sys.stderr.isatty() if progress is None else progress
        self.progress = progress if callable(progress) else show_progress if shown else None

    def connect(self) -> Any:
        if self.client is None:
            place = self.scheduler or self.enter_context(
                distributed.LocalCluster(n_workers=self.workers or CPU_COUNT,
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
        try:
            self.folder.mkdir(exist_ok=True)
        except OSError as failure:
            raise Error(f"cannot make the work folder {self.folder}: {failure.strerror}") from None
        files = [self.file_of(function, call) for call in calls]
        waiting = [(file, call) for file, call in zip(files, calls) if not file.exists()]
        if not waiting:
            return files, []
        client, upcoming, done = self.connect(), deque(waiting), len(files) - len(waiting)
        failures: list[Error] = []
        running: dict[Any, tuple[Path, tuple[Any, ...]]] = {}
        fetch_seconds = FETCH_SECONDS
        try:
            while upcoming or running:
                # Results wait in the workers' memory, so only a few tasks for each are out at a time.
                room = max(4 * sum(client.nthreads().values()) - len(running), not running)
                for _ in range(min(room, len(upcoming))):
                    task = upcoming.popleft()
                    running[client.submit(function, *task[1], pure=False)] = task
                future = self.wait_for_one(running)
                task = running.pop(future)
                try:
                    self.save(task[0], future.result(timeout=fetch_seconds))
                except (Error, distributed.KilledWorker, CancelledError) as failure:
                    failures.append(Error(str(failure) or "the cluster lost a task"))
                except TimeoutError:
                    # If a worker dies holding a result, Dask may wait for that result for ever.
                    upcoming.append(task)
                    fetch_seconds *= 1.5
                    continue
                done += 1
                if self.progress:
                    self.progress(done, len(files))
            return files, failures
        except OSError as failure:
            raise Error(f"the job stopped: {failure}") from failure
        finally:
            if client.status == "running":
                client.cancel(list(running))

    def wait_for_one(self, running: Iterable[Any]) -> Any:
        """Dask's own waiting never ends if no worker is left."""
        last_seen = time.monotonic()
        while True:
            for _ in range(100):
                for future in running:
                    if future.done():
                        return future
                time.sleep(0.005)
            if self.client.status == "running" and self.client.nthreads():
                last_seen = time.monotonic()
            elif time.monotonic() - last_seen > PATIENCE_SECONDS:
                raise Error(
                    f"the cluster has had no worker for {PATIENCE_SECONDS} s; finished tasks are kept in "
                    f"{self.folder}, so calling again does only the rest")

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
