"""How a cluster names a source, and tells that it has changed."""
import hashlib
import os
import re

from ._files import files_of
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


def local_files(source: str) -> list[str]:
    """Those that a source is made of, behind any prefixes."""
    path = next((source[start:] for start in starts_in(source) if os.path.exists(source[start:])), source)
    # A table's CRS is in a file that GDAL does not list.
    return sorted(filter(os.path.exists, {path, os.path.splitext(path)[0] + ".prj", *files_of(path)}))


def stamp(source: str) -> str:
    """What changes when any of those files does."""
    found = [(name, (status := os.stat(name)).st_size, status.st_mtime_ns) for name in local_files(source)]
    return hashlib.sha256(repr(found).encode()).hexdigest()
