"""Converting files through GDAL and the drivers.

Notes are passed back as lists, since catching warnings is not safe with several threads.
"""
from __future__ import annotations

import fnmatch
import os
import shlex
import shutil
import tempfile
import uuid
from contextlib import contextmanager, nullcontext, suppress
from pathlib import Path
from typing import Any, Callable, Iterator, Sequence
from xml.etree import ElementTree

from ._drivers import MODES, gdal_with_drivers
from ._errors import Error, listed, unknown_keyword, warn
from ._interrupts import Interruption, Progress
from ._keywords import DRIVERS_TABLES, takes
from ._library import FileName, Handle
from ._options import key_of, keyword_of, spelled
from ._translate import FAILURE, notes_among, translate


@contextmanager
def watched(notes: list[str] | None = None) -> Iterator[Any]:
    """Gives osgeo.gdal. Raises its errors, even those that it misses, and adds its warnings to `notes`."""
    gdal = gdal_with_drivers()
    messages: list[tuple[int, str]] = []
    gdal.PushErrorHandler(lambda level, _, text: messages.append((level, text)))
    try:
        yield gdal
    except RuntimeError as failure:
        messages.append((FAILURE, str(failure)))
    finally:
        gdal.PopErrorHandler()
        gdal.ErrorReset()
    found = notes_among(messages)
    if notes is not None:
        notes += found


def open_source(name: str, flags: int, options: Sequence[str] = ()) -> Any:
    """To be called while GDAL is watched."""
    gdal = gdal_with_drivers()
    dataset = gdal.OpenEx(name, flags | gdal.OF_VERBOSE_ERROR, open_options=list(options))
    if dataset is None:
        raise RuntimeError(f"cannot open {name}")
    return dataset


def driver_for(destination: str, name: str | None) -> Any:
    gdal = gdal_with_drivers()
    if name is not None and gdal.GetDriverByName(name) is None:
        raise Error(f"GDAL has no format {name}: ogrinfo --formats lists those that it has")
    for driver in [gdal.GetDriverByName(name)] if name else map(gdal.GetDriver, range(gdal.GetDriverCount())):
        about = driver.GetMetadata()
        if name or ("DCAP_VECTOR" in about and "DCAP_CREATE" in about
                    and any(destination.lower().endswith("." + end)
                            for end in about.get("DMD_EXTENSIONS", "").split())):
            return driver
    raise Error(f"no format has the extension of {destination}: give format=")


def keys_of(driver: Any, kind: str) -> list[str]:
    listed = driver.GetMetadataItem(kind) if driver else None
    return [option.get("name", "").upper() for option in ElementTree.fromstring(listed)] if listed else []


def joined(options: dict[str, Any]) -> str:
    """A layer's own options, as FOR_ takes them."""
    quoted = {key_of(key): spelled(value).replace("\\", "\\\\").replace('"', '\\"')
              for key, value in options.items() if value is not None}
    return ",".join(f'{key}="{text}"' for key, text in quoted.items())


def not_taken(keyword: str, prefix: str, driver: Any, keys: list[str]) -> Error:
    """For a keyword that neither the source's prefix nor the output's driver has among their `keys`."""
    owners = [name for name in ("GENERALIZE", "SMOOTH", "CONTOUR") if name != prefix and key_of(keyword) in
              keys_of(gdal_with_drivers().GetDriverByName(name), "DMD_OPENOPTIONLIST")]
    if owners:
        return Error(f"{keyword}= is not an option of the format {driver.ShortName}: it needs "
                     f"{listed((name + ':' for name in owners), 'or')} before the source's name")
    return unknown_keyword(keyword, map(keyword_of, keys),
                           f"ogrinfo --format '{driver.ShortName}' lists the output's options")


def sort_options(source: str, driver: Any, options: dict[str, Any]) -> list[list[str]]:
    """Open options, layer options and dataset options: each keyword goes to the first that knows it."""
    prefix = source.partition(":")[0].upper()
    known = [
        keys_of(gdal_with_drivers().GetDriverByName(prefix) if prefix in MODES else None,
                "DMD_OPENOPTIONLIST"),
        keys_of(driver, "DS_LAYER_CREATIONOPTIONLIST"),
        keys_of(driver, "DMD_CREATIONOPTIONLIST")
    ]
    lists: list[list[str]] = [[], [], []]
    for keyword, value in options.items():
        takers = [own for own, keys in zip(lists, known)
                  if any(fnmatch.fnmatchcase(key_of(keyword), key) for key in keys)]
        if not takers:
            raise not_taken(keyword, prefix, driver, sum(known, []))
        if value is not None:
            text = joined(value) if isinstance(value, dict) else spelled(value)
            takers[0].append(f"{key_of(keyword)}={text}")
    return lists


def files_of(name: str) -> list[str]:
    """All that GDAL reads for a source. A prefix's own options can be wrong, and then it gives none."""
    with suppress(Error), watched() as gdal:
        return list(open_source(name, gdal.OF_VECTOR | gdal.OF_RASTER).GetFileList() or [])
    return []


def check_there_is_room(file: Path) -> None:
    """Several of GDAL's drivers do not check their writes. A file that was cut short still cannot grow."""
    size = file.stat().st_size
    try:
        with open(file, "ab") as stream:
            stream.write(bytes(4096))
            stream.flush()
            stream.truncate(size)
            os.fsync(stream.fileno())
    except OSError as failure:
        raise Error(f"cannot write {file.name}: {failure.strerror}") from None


def inherit_access(new: Path, old: Path) -> None:
    status = old.stat()
    if hasattr(os, "chown"):
        for owner in status.st_uid, -1:
            with suppress(PermissionError):
                os.chown(new, owner, status.st_gid)
    shutil.copystat(old, new)
    os.utime(new)


@contextmanager
def staged(destination: str) -> Iterator[str]:
    """A name to write to, whose files take the place of the destination's only if all goes well."""
    path = Path(destination).resolve()
    if not path.parent.is_dir():
        raise Error(f"cannot write {destination}: there is no folder {path.parent}")
    with tempfile.TemporaryDirectory(prefix=".hyperline-", dir=path.parent) as folder:
        yield str(Path(folder, path.name))
        for file in filter(Path.is_file, Path(folder).rglob("*")):
            check_there_is_room(file)
        made = {file: (path.parent / file.name).resolve() for file in Path(folder).iterdir()}
        # A file of several parts must not keep an old index or CRS.
        old = {Path(name).resolve() for name in files_of(str(path))} if len(made) > 1 else set()
        with Interruption():
            for file, place in made.items():
                if place.exists():
                    inherit_access(file, place)
                shutil.move(file, place)
            for file in old - set(made.values()):
                if file.parent == path.parent and file.name.startswith(path.stem + "."):
                    file.unlink()


@contextmanager
def staged_in_memory(destination: str) -> Iterator[str]:
    gdal = gdal_with_drivers()
    folder, (parent, name) = f"/vsimem/hyperline-{uuid.uuid4().hex}", os.path.split(destination)
    try:
        yield f"{folder}/{name}"
        for made in gdal.ReadDir(folder) or []:
            gdal.Rename(f"{folder}/{made}", f"{parent}/{made}")
    finally:
        with suppress(RuntimeError):
            gdal.RmdirRecursive(folder)


def deliver(source: str, destination: str, driver: Any, lists: list[list[str]], arguments: Sequence[str],
            progress: Progress = None, opened: Handle | None = None) -> list[str]:
    """Gives the notes. `opened` is the source, if the caller has it open."""
    words = ["-f", driver.ShortName, *arguments]
    for flag, pairs in zip(("-lco", "-dsco"), lists[1:]):
        words += [word for pair in pairs for word in (flag, pair)]
    connection = driver.GetMetadataItem("DMD_CONNECTION_PREFIX") or "/vsi"
    in_place = {"-append", "-update", "-overwrite", "-upsert", "-addfields"} & set(arguments)
    special = os.path.exists(destination) and not os.path.isfile(destination)
    stage: Callable[[str], Any] = staged
    if destination.startswith("/vsimem/") and not in_place:
        stage = staged_in_memory
    elif in_place or special or destination.startswith(("/vsi", connection)):
        stage = nullcontext
    with stage(destination) as name:
        return translate(source, lists[0], name, words, Interruption(progress),
                         counts=source.partition(":")[0].upper() not in MODES, opened=opened)


def words_of(arguments: Sequence[str]) -> list[str]:
    """A single text is split as a shell would."""
    return shlex.split(arguments) if isinstance(arguments, str) else list(map(str, arguments))


def converted(source: str, destination: str, *, format: str | None = None, arguments: Sequence[str] = (),
              progress: Progress = None, **options: Any) -> list[str]:
    """Gives the notes."""
    driver = driver_for(destination, format)
    words = words_of(arguments)
    # The drivers have an option of this name, which is a flag.
    if isinstance(progress, str):
        options, progress = dict(options, progress=progress), None
    return deliver(source, destination, driver, sort_options(source, driver, options), words, progress)


@takes(*DRIVERS_TABLES, open_ended=True)
def convert(source: FileName, destination: FileName, *, format: str | None = None,
            arguments: Sequence[str] = (), progress: Progress = None, **options: Any) -> None:
    """Does what ogr2ogr does, and raises Error for any failure. A file is replaced only by a whole one.

    It needs GDAL's bindings and Hyperline's GDAL plugin. Each keyword goes to the source's prefix if that has
    such an option, and else to the output, whose format may have more options than are listed here.

    format: GDAL's name for the output's format. The default follows the extension.
    arguments: Further words for ogr2ogr, such as ["-where", "elev > 500"].
    """
    warn(converted(os.fspath(source), os.fspath(destination), format=format, arguments=arguments,
                   progress=progress, **options))
