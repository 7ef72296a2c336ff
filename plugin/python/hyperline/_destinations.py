"""Where a cluster's result goes: to one file, or to a folder of parts that the workers write."""
from __future__ import annotations

import os
import re
import shutil
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Callable, NamedTuple, Sequence
from xml.etree import ElementTree

from . import _files
from ._errors import Error
from ._interrupts import Interruption
from ._library import FileName, Handle
from ._tasks import Span, Tasks

INDEX = "index.vrt"
FORMATS_OF_FOLDERS = "ESRI Shapefile", "MapInfo File"
PART = re.compile(r"part-\d{5,}(\.\w+)+")


@dataclass(frozen=True)
class Format:
    """It goes to the workers, so it names its driver."""
    name: str
    layer_options: list[str]
    dataset_options: list[str]
    arguments: list[str]

    def write(self, source: str, path: str, opened: Handle | None = None) -> list[str]:
        """Gives the notes. `opened` is the source, if it is open."""
        return _files.deliver(source, path, _files.driver_for(path, self.name),
                              [[], self.layer_options, self.dataset_options], self.arguments, opened=opened)

    def write_part(self, source: str, path: str, opened: Handle | None = None) -> list[str]:
        """The same, in place of what an earlier attempt has left."""
        if os.path.isdir(path):
            shutil.rmtree(path)
        return self.write(source, path, opened)


class PartedLayer(NamedTuple):
    name: str
    paths: list[str]
    keeps_ids: bool = False


class Destination:
    def __init__(self, name: FileName, format: str | None, may_be_dataset: bool = False) -> None:
        """`may_be_dataset` has a folder that is there already taken for a dataset, where a format allows."""
        text = os.fspath(name)
        self.has_parts = text.endswith(("/", os.sep)) or (is_bare(text) and not format)
        self.driver = _files.driver_for(text, format or ("GPKG" if self.has_parts else None))
        if may_be_dataset and self.driver.ShortName in FORMATS_OF_FOLDERS and os.path.isdir(text):
            self.has_parts = self.has_parts and os.path.exists(os.path.join(text, INDEX))
        self.path = os.path.abspath(text) if self.has_parts else text
        self.default_work_folder = Path(os.path.abspath(text) + ".parts")
        if self.has_parts:
            self.check_parts()

    def check_parts(self) -> None:
        name = self.driver.ShortName
        if name in ("HPK", "PLOT"):
            raise Error(f"a folder of parts cannot be in the format {name}, which would draw each part by "
                        f"itself: write the parts in another, and convert their {INDEX}")
        if not self.driver.GetMetadataItem("DMD_EXTENSIONS"):
            raise Error(f"a folder of parts needs a format of files, which {name} is not")
        if os.path.exists(self.path) and not os.path.isdir(self.path):
            raise Error(f"cannot write parts to {self.path}, which is not a folder")
        if not os.path.isdir(os.path.dirname(self.path)):
            raise Error(f"cannot write {self.path}: there is no folder {os.path.dirname(self.path)}")

    def refuse_any_of(self, sources: Sequence[str]) -> None:
        own = Path(self.path).resolve()
        for file in (Path(source).resolve() for source in sources):
            is_old_part = file.parent == own and (is_part(file) or file.name == INDEX)
            if is_old_part or (file == own and not self.has_parts):
                raise Error(f"the result would replace its own source, {file}: give another destination")

    def can_keep_ids(self) -> bool:
        return "FID" in _files.keys_of(self.driver, "DS_LAYER_CREATIONOPTIONLIST")


def is_bare(name: str) -> bool:
    """Whether it is a local path with no extension."""
    return not os.path.splitext(name)[1] and not re.match(r"/vsi|\w\w+:", name)


class Parts:
    """They wait beside their folder until all are written."""

    def __init__(self, destination: Destination, job: str) -> None:
        self.destination = destination
        self.waiting = destination.default_work_folder / f"{job}.new"
        self.extension = destination.driver.GetMetadataItem("DMD_EXTENSIONS").split()[0]
        try:
            self.waiting.mkdir(parents=True, exist_ok=True)
        except OSError as failure:
            raise Error(f"cannot make the folder {self.waiting}: {failure.strerror}") from None

    def path(self, number: int) -> str:
        return str(self.waiting / f"part-{number:05}.{self.extension}")

    def write(self, tasks: Tasks, function: Callable[..., bytes], calls: Sequence[tuple[Any, ...]],
              span: Span) -> list[Path]:
        """As Tasks.results, for calls that each end with a part's path. A part that has gone is made anew."""
        tasks.forget_unwritten(function, calls, [call[-1] for call in calls])
        return tasks.results(function, calls, span)

    def write_index(self, layers: Sequence[PartedLayer]) -> None:
        root = ElementTree.Element("OGRVRTDataSource")
        for layer in layers:
            union = ElementTree.SubElement(root, "OGRVRTUnionLayer", name=layer.name)
            paths = list(map(Path, layer.paths))
            inner_name = layer_name_in(paths[0])
            for path in paths:
                part = ElementTree.SubElement(union, "OGRVRTLayer", name=path.stem)
                ElementTree.SubElement(part, "SrcDataSource", relativeToVRT="1").text = path.name
                if inner_name != paths[0].stem:
                    ElementTree.SubElement(part, "SrcLayer").text = inner_name
            ElementTree.SubElement(union, "PreserveSrcFID").text = "ON" if layer.keeps_ids else "OFF"
        ElementTree.indent(root)
        ElementTree.ElementTree(root).write(self.waiting / INDEX, encoding="utf-8")

    def publish(self, layers: Sequence[PartedLayer]) -> None:
        """Takes the place of the folder's old parts, and leaves its other files alone."""
        folder, aside = Path(self.destination.path), self.waiting / "replaced"
        stems = {Path(path).stem for layer in layers for path in layer.paths}
        try:
            self.write_index(layers)
            folder.mkdir(exist_ok=True)
            shutil.rmtree(aside, ignore_errors=True)
            aside.mkdir()
            old = [*folder.glob(INDEX), *filter(is_part, folder.iterdir())]
            new = [file for file in self.waiting.iterdir() if file.name.partition(".")[0] in stems]
            with Interruption():
                move_all([*((file, aside / file.name) for file in old),
                          *((file, folder / file.name) for file in [*new, self.waiting / INDEX])])
        except OSError as failure:
            raise Error(f"cannot put the parts in {folder}: {failure}") from None

    def clear(self) -> None:
        shutil.rmtree(self.waiting, ignore_errors=True)
        with suppress(OSError):
            self.waiting.parent.rmdir()


def move_all(moves: Sequence[tuple[Path, Path]]) -> None:
    """If one move fails, those before it are undone."""
    for done, (source, target) in enumerate(moves):
        try:
            shutil.move(source, target)
        except OSError:
            for earlier_source, earlier_target in reversed(moves[:done]):
                shutil.move(earlier_target, earlier_source)
            raise


def is_part(file: Path) -> bool:
    return bool(PART.fullmatch(file.name))


def layer_name_in(part: Path) -> str:
    """Some formats name a layer after its file."""
    with _files.watched() as gdal:
        dataset: Any = _files.open_source(str(part), gdal.OF_VECTOR)
        return str(dataset.GetLayer(0).GetName()) if dataset.GetLayerCount() else part.stem
