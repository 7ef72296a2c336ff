"""Generalizes a source for the page, by the very ogr2ogr command that the page shows.

Each job is a process of its own, so it stops the moment that a new setting cancels it.
"""
import os
import re
import shlex
import shutil
import subprocess
import tempfile
import threading
import time
from dataclasses import asdict
from pathlib import Path
from typing import Iterator

from .settings import arguments_for, describe_layers
from .source import Box, features_in, layers_of, open_vector

# A message runs on to the next one, or to what ogr2ogr adds after a failure.
MESSAGE = re.compile(r"^(ERROR|Warning) \d+: (.*?)(?=^(?:ERROR \d|Warning \d|FAILURE:)|\Z)", re.M | re.S)


class Job:

    def __init__(self, number: int, source: str, arguments: list[str]) -> None:
        self.number, self.source = number, source
        self.folder = Path(tempfile.mkdtemp(prefix="hyperline-view-"))
        self.result = str(self.folder / "result.gpkg")
        self.started = time.monotonic()
        with open(self.folder / "messages", "wb") as messages:
            self.process = subprocess.Popen(["ogr2ogr", self.result, source, *arguments], stderr=messages,
                                            stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL)

    def messages(self, level: str) -> list[str]:
        printed = (self.folder / "messages").read_text(errors="replace")
        return list(dict.fromkeys(text.strip().removeprefix(self.source + ": ").removeprefix("GENERALIZE, ")
                                  for kind, text in MESSAGE.findall(printed) if kind == level))

    def outcome(self) -> dict[str, object]:
        """Of a job that has ended. GDAL 3.6 can report an error and still exit with 0."""
        if errors := self.messages("ERROR"):
            return {"error": errors[0]}
        if self.process.returncode:
            return {"error": f"ogr2ogr ended with status {self.process.returncode}"}
        result = open_vector(self.result)
        return {"notes": self.messages("Warning"), "seconds": time.monotonic() - self.started,
                "features": [[layer.GetName(), layer.GetFeatureCount()] for layer in layers_of(result)]}

    def discard(self) -> None:
        self.process.kill()
        self.process.wait()
        shutil.rmtree(self.folder, ignore_errors=True)


class Generalizer:
    """Holds the latest job, and the last that succeeded, which the page shows until there is another."""

    def __init__(self, name: str) -> None:
        if not shutil.which("ogr2ogr"):
            raise RuntimeError("ogr2ogr is not on the PATH: install the package gdal-bin")
        self.name, self.layers = name, describe_layers(name)
        self.lock = threading.Lock()
        self.latest: Job | None = None
        self.shown: Job | None = None

    def description(self) -> dict[str, object]:
        return {"name": os.path.basename(self.name.rstrip("/")), "layers": list(map(asdict, self.layers))}

    def command(self, scale: int, arguments: list[str]) -> str:
        """For a shell in the folder where the viewer was started."""
        stem = Path(self.name.rpartition(":")[2]).stem.lstrip("-")
        lines = [("ogr2ogr", f"{stem}-{scale}.gpkg"), (f"GENERALIZE:{self.name}",),
                 *zip(arguments[::2], arguments[1::2])]
        command = " \\\n  ".join(map(shlex.join, lines))
        # That shell may not know where the plugin is.
        plugins = os.environ.get("GDAL_DRIVER_PATH", "").removeprefix(os.getcwd() + os.sep)
        return f"GDAL_DRIVER_PATH={shlex.quote(plugins)} {command}" if plugins else command

    def start(self, setting: dict[str, int]) -> dict[str, object]:
        arguments = arguments_for(self.layers, setting)
        with self.lock:
            if self.latest and self.latest is not self.shown:
                self.latest.discard()
            number = self.latest.number + 1 if self.latest else 1
            self.latest = Job(number, f"GENERALIZE:{self.name}", arguments)
        return {"job": number, "command": self.command(setting["scale"], arguments)}

    def wait(self, number: int) -> dict[str, object]:
        job = self.latest
        if job and job.number == number:
            job.process.wait()
        with self.lock:
            if job is None or job.number != number or job is not self.latest:
                return {"error": "a newer setting, perhaps in another window, has cancelled this one"}
            outcome = job.outcome()
            if "error" not in outcome and job is not self.shown:
                if self.shown:
                    self.shown.discard()
                self.shown = job
            return outcome

    def source_features(self, layer: int, box: Box) -> Iterator[bytes]:
        return features_in(self.name, layer, box)

    def result_features(self, number: int, layer: int, box: Box) -> Iterator[bytes]:
        job = self.shown
        if job is None or job.number != number:
            raise RuntimeError("a newer setting, perhaps in another window, has replaced it")
        yield from features_in(job.result, self.layers[layer].name, box)

    def close(self) -> None:
        with self.lock:
            for job in filter(None, (self.latest, self.shown)):
                job.discard()
            self.latest = self.shown = None
