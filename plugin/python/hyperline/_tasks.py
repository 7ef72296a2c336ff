"""Runs tasks on Dask, and keeps each result on disk so that an interrupted job can resume."""
from __future__ import annotations

import hashlib
import math
import os
import re
import shutil
import sys
import threading
import time
import uuid
from collections import deque
from concurrent.futures import CancelledError
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any, Callable, Iterable, Iterator, NamedTuple, Sequence

from ._dask_guard import guard_profiler
from ._errors import Error, refuse_given
from ._interrupts import bar
from ._library import FileName

try:
    import dask
    import distributed
    from dask.system import CPU_COUNT
except ImportError as missing:
    raise ImportError("hyperline.cluster needs Dask: install distributed with pip or conda, or Debian's "
                      "python3-distributed") from missing

# How long a job waits while the cluster has no worker, before it gives up.
PATIENCE_SECONDS = 30
# How long it first waits for a finished result to arrive, before it runs the task again.
FETCH_SECONDS = 5.0
# How often it looks at the workers.
LOOK_SECONDS = 0.5

TaskProgress = bool | Callable[[int, int], None] | None


def show_progress(done: int, total: int) -> None:
    print(f"{bar(done / total)} {done} of {total}  ",
          end="\n" * (done == total),
          file=sys.stderr,
          flush=True)


class Span(NamedTuple):
    """A part of a job's time, from 0 to 1."""
    start: float
    end: float

    def at(self, share: float) -> float:
        return self.start + (self.end - self.start) * share

    def part(self, start: float, end: float) -> Span:
        return Span(self.at(start), self.at(end))

    def divided(self, count: int) -> list[Span]:
        return [self.part(number / count, (number + 1) / count) for number in range(count)]


def name_of(*facts: object) -> str:
    return hashlib.sha256(repr(facts).encode()).hexdigest()


def save(file: Path, content: bytes) -> None:
    """The file appears whole or not at all, even if two tasks write it at once."""
    unfinished = file.with_name(f"{file.name}.{uuid.uuid4().hex}.part")
    with open(unfinished, "wb") as stream:
        stream.write(content)
        stream.flush()
        os.fsync(stream.fileno())
    unfinished.replace(file)


def raise_any(failures: list[Error], tasks: int) -> None:
    causes = list(dict.fromkeys(map(str, failures)))
    if len(causes) > 10:
        causes[10:] = [f"and {len(causes) - 10} more"]
    if causes:
        raise Error(f"{len(failures)} of {tasks} tasks failed:\n" + "\n".join(causes))


def local_cluster(workers: int, threads: int = 1) -> Any:
    """Nobody looks at its profile, which costs a few percent. Dask serves HTTP even with no dashboard, and on
    every interface unless it is given an address."""
    with dask.config.set({"distributed.worker.profile.enabled": False}):
        return distributed.LocalCluster(n_workers=workers, threads_per_worker=threads, host="127.0.0.1",
                                        dashboard_address="127.0.0.1:0",
                                        worker_dashboard_address="127.0.0.1:0",
                                        scheduler_kwargs={"dashboard": False})


def hyperline_task(function: Callable[..., bytes], *call: Any) -> bytes:
    """Dask's dashboard shows this name."""
    guard_profiler()
    return function(*call)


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
        self.finished = 0  # in the runs that have a span
        self.share_shown = 0.001
        self.one_ended = threading.Event()
        self.threads, self.threads_asked = 0, -math.inf
        self.is_for_one_job = self.owns_parent = False

    @classmethod
    def for_job(cls, job: str, default_folder: Path, given_folder: FileName | None, scheduler: Any,
                workers: int | None, progress: TaskProgress) -> Tasks:
        """With a folder of its own in the work folder, for a job whose tasks build on each other's files."""
        tasks = cls(Path(given_folder or default_folder).absolute() / job, scheduler, workers, progress)
        tasks.is_for_one_job, tasks.owns_parent = True, not given_folder
        return tasks

    def make_folder(self) -> None:
        folders = [self.folder.parent, self.folder] if self.is_for_one_job else [self.folder]
        for folder in folders:
            try:
                folder.mkdir(exist_ok=True)
            except OSError as failure:
                raise Error(f"cannot make the work folder {folder}: {failure.strerror}") from None
        # What an earlier job for the same destination left can never be resumed, and may be large.
        for other in self.folder.parent.iterdir() if self.owns_parent else []:
            if re.fullmatch(r"[0-9a-f]{64}(\.new|\.old)?", other.name) and other.stem != self.folder.name:
                shutil.rmtree(other, ignore_errors=True)

    def report(self, done: int, total: int, span: Span | None) -> None:
        """With a span, it reports all the runs so far, and a total that gives the share of the job's time."""
        if span:
            share, done = span.at(done / total), self.finished + done
            # Rounding must not take the bar backwards.
            total = max(done + 1, int(done / max(share, self.share_shown)))
            self.share_shown = done / total
        if self.progress:
            self.progress(done, total)

    @contextmanager
    def writing(self, destination: str) -> Iterator[None]:
        """For the last step, when all else is done."""
        try:
            yield
        except Error as failure:
            raise Error(f"cannot write {destination}: {failure}\nThe finished work is kept in "
                        f"{self.folder.parent}, so calling again only writes.") from None

    def report_end(self) -> None:
        if self.progress:
            self.progress(self.finished + 1, self.finished + 1)

    def connect(self) -> Any:
        guard_profiler()
        if self.client is None:
            place = self.scheduler or self.enter_context(local_cluster(self.workers or CPU_COUNT))
            try:
                self.client = self.enter_context(distributed.Client(place, set_as_default=False))
            except OSError as failure:
                raise Error(f"cannot reach the scheduler: {failure}") from failure
        return self.client

    def file_of(self, function: Callable[..., bytes], call: tuple[Any, ...]) -> Path:
        return self.folder / (name_of(function.__name__, call) + ".done")

    def forget_unwritten(self, function: Callable[..., bytes], calls: Sequence[tuple[Any, ...]],
                         outputs: Sequence[str]) -> None:
        """Has each call run again whose output is not there."""
        for call, output in zip(calls, outputs):
            if not os.path.exists(output):
                self.file_of(function, call).unlink(missing_ok=True)

    def results(self, function: Callable[..., bytes], calls: Sequence[tuple[Any, ...]],
                span: Span | None = None) -> list[Path]:
        """Gives the file of each result, once every task has been tried."""
        files, failures = self.run(function, calls, span)
        raise_any(failures, len(calls))
        if span:
            self.finished += len(calls)
        return files

    def run(self, function: Callable[..., bytes], calls: Sequence[tuple[Any, ...]],
            span: Span | None = None) -> tuple[list[Path], list[Error]]:
        """Gives the file of each result, and the failures."""
        self.make_folder()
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
                room = max(4 * self.thread_count() - len(running), not running)
                for _ in range(min(room, len(upcoming))):
                    task = upcoming.popleft()
                    future = client.submit(hyperline_task, function, *task[1], pure=False)
                    future.add_done_callback(lambda _: self.one_ended.set())
                    running[future] = task
                future = self.wait_for_one(running)
                task = running.pop(future)
                try:
                    save(task[0], future.result(timeout=fetch_seconds))
                except (Error, distributed.KilledWorker, CancelledError) as failure:
                    failures.append(Error(str(failure) or "the cluster lost a task"))
                except TimeoutError:
                    # If a worker dies holding a result, Dask may wait for that result for ever.
                    upcoming.append(task)
                    fetch_seconds *= 1.5
                    continue
                done += 1
                self.report(done, len(files), span)
            return files, failures
        except OSError as failure:
            raise Error(f"the job stopped: {failure}") from failure
        finally:
            if client.status == "running":
                client.cancel(list(running))

    def thread_count(self) -> int:
        """Of all workers. Asking the scheduler takes as long as sending a task."""
        if time.monotonic() - self.threads_asked > LOOK_SECONDS:
            is_running = self.client.status == "running"
            self.threads = sum(self.client.nthreads().values()) if is_running else 0
            self.threads_asked = time.monotonic()
        return self.threads

    def wait_for_one(self, running: Iterable[Any]) -> Any:
        """Dask's own waiting never ends if no worker is left."""
        last_seen = time.monotonic()
        while True:
            self.one_ended.clear()
            for future in running:
                if future.done():
                    return future
            if self.one_ended.wait(LOOK_SECONDS) or self.thread_count():
                last_seen = time.monotonic()
            elif time.monotonic() - last_seen > PATIENCE_SECONDS:
                raise Error(
                    f"the cluster has had no worker for {PATIENCE_SECONDS} s; finished tasks are kept in "
                    f"{self.folder}, so calling again does only the rest")

    def clear(self) -> None:
        """Removes the results, and then the work folder unless it holds something else."""
        if not self.folder.exists():
            return
        if self.is_for_one_job:
            # In one step, since half of a job's files could not be resumed.
            retired = self.folder.with_suffix(".old")
            shutil.rmtree(retired, ignore_errors=True)
            shutil.rmtree(self.folder.rename(retired), ignore_errors=True)
        else:
            for file in self.folder.iterdir():
                if re.fullmatch(r"[0-9a-f]{64}\.(done|.*part)", file.name):
                    file.unlink()
        with suppress(OSError):
            (self.folder.parent if self.is_for_one_job else self.folder).rmdir()
