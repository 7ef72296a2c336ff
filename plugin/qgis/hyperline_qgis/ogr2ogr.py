"""Runs ogr2ogr, and passes its progress and messages on to QGIS.

It is a process of its own, so a job stops the moment that it is cancelled, and cannot take QGIS down.
"""
from __future__ import annotations

import os
import queue
import re
import shlex
import shutil
import signal
import subprocess
import sys
import threading
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, Callable, Iterator

from osgeo import gdal
from qgis.core import QgsApplication, QgsProcessingException, QgsProcessingFeedback

BAR = re.compile(r".* \[[# ]+\] +(\d+)%")
LEVEL = re.compile(r"(ERROR|Warning) \d+: ")
# What ogr2ogr adds to the error that names the cause. The lines after it, such as a list of all of GDAL's
# drivers, belong to it.
AFTERMATH = re.compile("FAILURE:|Terminating translation|Unable to open (existing output )?datasource")
# With -progress, ogr2ogr prints a number or a dot for each fortieth of the features.
TICK, PERCENT_A_TICK = re.compile(r"\d+|\."), 2.5
NO_TICKS = "Progress turned off"
# How soon a silent job notices that it has been cancelled.
POLL_SECONDS = 0.1


def stop_if_cancelled(feedback: QgsProcessingFeedback) -> None:
    if feedback.isCanceled():
        raise QgsProcessingException("Cancelled.")


def ogr2ogr_program() -> str | None:
    """The one beside QGIS goes before any other on the PATH, since it has the same GDAL."""
    beside = [QgsApplication.applicationDirPath(), os.path.join(QgsApplication.applicationDirPath(), "bin")]
    return shutil.which("ogr2ogr", path=os.pathsep.join([*beside, os.environ.get("PATH", os.defpath)]))


def what_is_missing() -> str:
    """Empty if the tools can run."""
    if gdal.GetDriverByName("HPK") is None:
        return ("Hyperline's GDAL plugin is not loaded. It has to be built for QGIS's GDAL, "
                f"{gdal.__version__}. Install Hyperline's Debian or conda package, or run ./run install in a "
                "copy of its source; then restart QGIS. If the plugin is elsewhere, set GDAL_DRIVER_PATH to "
                "its folder.")
    if not ogr2ogr_program():
        return "ogr2ogr is not on the PATH. Install GDAL's programs, which Debian calls gdal-bin."
    return ""


class Listener:
    """Sorts what ogr2ogr prints."""

    def __init__(self, feedback: QgsProcessingFeedback) -> None:
        self.feedback = feedback
        self.errors: list[str] = []
        self.aftermath = ""
        self.rest, self.ticks, self.in_aftermath = b"", "", False

    def on_output(self, data: bytes) -> None:
        self.ticks += data.decode(errors="replace")
        self.feedback.setProgress(min(100, PERCENT_A_TICK * (len(TICK.findall(self.ticks)) - 1)))

    def on_messages(self, data: bytes) -> None:
        # The drivers' bar is redrawn after a return, so it ends with its percentage and no more.
        *lines, self.rest = re.split(rb"[\r\n]", self.rest + data)
        for line in lines:
            self.on_line(line.decode(errors="replace"))
        if BAR.fullmatch(last := self.rest.decode(errors="replace")):
            self.on_line(last)

    def on_line(self, line: str) -> None:
        level = LEVEL.match(line)
        text = line[level.end():] if level else line
        if level or AFTERMATH.match(text):
            self.in_aftermath = bool(AFTERMATH.match(text))
        if self.in_aftermath and not self.aftermath and not text.startswith("FAILURE:"):
            self.aftermath = text.replace(" with the following drivers", "")
        if bar := BAR.fullmatch(line):
            self.feedback.setProgress(int(bar[1]))
        elif not text or self.in_aftermath or text.startswith(NO_TICKS):
            return
        elif level and level[1] == "Warning":
            self.feedback.pushWarning(text)
        elif level or self.errors:
            self.errors.append(text)
        else:
            self.feedback.pushInfo(text)

    def cause(self, status: int) -> str:
        """Empty if ogr2ogr succeeded. GDAL 3.6 can report an error and still exit with 0."""
        if self.errors or not status:
            return "\n".join(dict.fromkeys(self.errors))
        if status < 0:
            return f"ogr2ogr was stopped by {signal.Signals(-status).name}."
        return self.aftermath or f"ogr2ogr ended with the status {status}, and gave no reason."


def listen(process: subprocess.Popen[bytes], listener: Listener) -> None:
    """Until the process ends, or the job is cancelled. Windows cannot wait on pipes, so threads read them."""
    arrived: queue.Queue[tuple[Callable[[bytes], None], bytes]] = queue.Queue()

    def read(pipe: Any, take: Callable[[bytes], None]) -> None:
        while data := pipe.read1():
            arrived.put((take, data))
        arrived.put((take, b""))

    readers = [threading.Thread(target=read, args=pair, daemon=True)
               for pair in ((process.stdout, listener.on_output), (process.stderr, listener.on_messages))]
    for reader in readers:
        reader.start()
    open_pipes = len(readers)
    try:
        while open_pipes and not listener.feedback.isCanceled():
            try:
                take, data = arrived.get(timeout=POLL_SECONDS)
            except queue.Empty:
                continue
            if data:
                take(data)
            else:
                open_pipes -= 1
    finally:
        if open_pipes:
            process.kill()
        for reader in readers:
            reader.join()


def ogr2ogr(words: list[str], feedback: QgsProcessingFeedback) -> None:
    on_windows = sys.platform == "win32"
    feedback.pushCommandInfo((subprocess.list2cmdline if on_windows else shlex.join)(["ogr2ogr", *words]))
    plugin = gdal.GetDriverByName("HPK").GetMetadataItem("HYPERLINE_PLUGIN")
    folders = [os.path.dirname(plugin or ""), gdal.GetConfigOption("GDAL_DRIVER_PATH")]
    environment = {**os.environ, "GDAL_DRIVER_PATH": os.pathsep.join(dict.fromkeys(filter(None, folders)))}
    listener = Listener(feedback)
    with subprocess.Popen([ogr2ogr_program() or "ogr2ogr", *words], env=environment, stdin=subprocess.DEVNULL,
                          stdout=subprocess.PIPE, stderr=subprocess.PIPE,
                          creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0)) as process:
        listen(process, listener)
    stop_if_cancelled(feedback)
    if cause := listener.cause(process.returncode):
        raise QgsProcessingException(cause)


def replace(new: Path, old: Path) -> None:
    try:
        os.replace(new, old)
    except PermissionError as failure:
        raise QgsProcessingException(f"cannot replace {old}: {failure.strerror}. If it is open in QGIS or in "
                                     "another program, close it there first.") from None
    except OSError:
        # A link may lead to another disk.
        shutil.move(new, old)


@contextmanager
def staged(destination: Path, made: list[Path]) -> Iterator[Path]:
    """A name to write to, because ogr2ogr deletes its output first. Adds each finished file to `made`."""
    try:
        with TemporaryDirectory(prefix=".hyperline-", dir=destination.parent) as folder:
            yield Path(folder, destination.name)
            for file in sorted(Path(folder).iterdir()):
                made.append(destination.with_name(file.name))
                if made[-1].exists() and not made[-1].is_file():
                    raise QgsProcessingException(f"cannot write {made[-1]}: it is not a file")
                if made[-1].exists():
                    shutil.copymode(made[-1], file)
                replace(file, made[-1].resolve())
    except OSError as failure:
        raise QgsProcessingException(f"cannot write {destination}: {failure.strerror}") from None
