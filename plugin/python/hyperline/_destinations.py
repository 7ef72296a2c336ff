"""Where a cluster's result goes: to one file, or to a folder of parts that the workers write."""
from __future__ import annotations

import os
import re
import shutil
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Mapping, Sequence
from xml.etree import ElementTree

from . import _files
from ._errors import Error
from ._library import FileName, Handle

INDEX = "index.vrt"
PART = re.compile(r"part-\d{5,}\.\w+")


@dataclass(frozen=True)
class Format:
    """It goes to the workers, so it names its driver."""
    name: str
    layer_options: list[str]
    dataset_options: list[str]
    arguments: list[str]

    def write(self, source: str, path: str, layers: Sequence[str] = (),
              opened: Handle | None = None) -> list[str]:
        """Gives the notes. `opened` is the source, if it is open."""
        return _files.deliver(source, path, _files.driver_for(path, self.name),
                              [[], self.layer_options, self.dataset_options], [*self.arguments, *layers],
                              opened=opened)


class Destination:
    def __init__(self, name: FileName, format: str | None) -> None:
        text = os.fspath(name)
        is_folder = text.endswith(("/", os.sep)) or (is_bare(text) and not format)
        self.driver = _files.driver_for(text, format or ("GPKG" if is_folder else None))
        # A folder is how a Shapefile holds several layers.
        self.has_parts = is_folder and self.driver.ShortName != "ESRI Shapefile"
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
        try:
            self.waiting.mkdir(parents=True, exist_ok=True)
        except OSError as failure:
            raise Error(f"cannot make the folder {self.waiting}: {failure.strerror}") from None

    def path(self, number: int) -> str:
        extension = self.destination.driver.GetMetadataItem("DMD_EXTENSIONS").split()[0]
        return str(self.waiting / f"part-{number:05}.{extension}")

    def write_index(self, layers: Mapping[str, Sequence[int]], keeps_ids: bool) -> None:
        """Shows the parts with these numbers as one layer for each name."""
        root = ElementTree.Element("OGRVRTDataSource")
        for name, numbers in layers.items():
            union = ElementTree.SubElement(root, "OGRVRTUnionLayer", name=name)
            paths = [Path(self.path(number)) for number in numbers]
            inner_name = layer_name_in(paths[0])
            for path in paths:
                part = ElementTree.SubElement(union, "OGRVRTLayer", name=path.stem)
                ElementTree.SubElement(part, "SrcDataSource", relativeToVRT="1").text = path.name
                if inner_name != paths[0].stem:
                    ElementTree.SubElement(part, "SrcLayer").text = inner_name
            ElementTree.SubElement(union, "PreserveSrcFID").text = "ON" if keeps_ids else "OFF"
        ElementTree.indent(root)
        ElementTree.ElementTree(root).write(self.waiting / INDEX, encoding="utf-8")

    def publish(self) -> None:
        """Takes the place of the folder's old parts, and leaves its other files alone. While that goes on,
        the folder has no index."""
        folder = Path(self.destination.path)
        folder.mkdir(exist_ok=True)
        (folder / INDEX).unlink(missing_ok=True)
        for file in list(filter(is_part, folder.iterdir())):
            file.unlink()
        for file in [*filter(is_part, self.waiting.iterdir()), self.waiting / INDEX]:
            shutil.move(file, folder / file.name)
        shutil.rmtree(self.waiting)
        with suppress(OSError):
            self.waiting.parent.rmdir()


def is_part(file: Path) -> bool:
    return bool(PART.fullmatch(file.name))


def layer_name_in(part: Path) -> str:
    """Some formats name a layer after its file."""
    with _files.watched() as gdal:
        dataset: Any = _files.open_source(str(part), gdal.OF_VECTOR)
        return str(dataset.GetLayer(0).GetName()) if dataset.GetLayerCount() else part.stem
