"""How a cluster names a source, and tells that it has changed."""
import hashlib
import os
import re
from contextlib import suppress

from ._errors import Error
from ._files import files_of, watched
from ._library import FileName


def starts_in(name: str) -> list[int]:
    """Where a file's name may start in a source's."""
    return [0, *(colon.end() for colon in re.finditer(":", name))]


def absolute(name: FileName) -> str:
    """With the file at the end of any prefixes made absolute, since workers have their own folders."""
    text = os.fspath(name)
    for start in starts_in(text):
        if os.path.exists(text[start:].partition("|layername=")[0]):
            return text[:start] + os.path.abspath(text[start:])
    return text


def files_in(source: str) -> list[tuple[str, int, int]]:
    """The name, size and time of each file that a source is made of, behind any prefixes."""
    path = next((source[start:] for start in starts_in(source)
                 if os.path.exists(source[start:]) or source.startswith("/vsi", start)), source)
    # GDAL lists neither the file with a table's CRS, nor the one with a GeoPackage's latest edits.
    names = {path, os.path.splitext(path)[0] + ".prj", path + "-wal", *files_of(path)}
    return [found for found in map(status_of, sorted(names)) if found[1]]


def status_of(name: str) -> tuple[str, int, int]:
    if os.path.exists(name):
        return name, (status := os.stat(name)).st_size, status.st_mtime_ns
    if name.startswith("/vsi"):
        with suppress(Error), watched() as gdal:
            if status := gdal.VSIStatL(name):
                return name, status.size, status.mtime
    return name, 0, 0


def stamp(source: str) -> str:
    """What changes when any of those files does."""
    return hashlib.sha256(repr(files_in(source)).encode()).hexdigest()
