"""The drivers, and converting files through them."""
import ctypes
import fnmatch
import importlib.util
import os
import shlex
import tempfile
import warnings
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Iterator, Sequence
from xml.etree import ElementTree

from osgeo import gdal

from ._library import Error, Note, folders, key_of, spelled

FileName = str | os.PathLike[str]
MODES = {"HPK": "raw", "PLOT": "rw", "GENERALIZE": "r", "SMOOTH": "r", "CONTOUR": "r"}


def register_drivers() -> None:
    if gdal.GetDriverByName("HPK") is None:
        ctypes.CDLL(str(folders()[1] / "gdal_Hyperline.so")).GDALRegister_Hyperline()
    if importlib.util.find_spec("fiona"):
        import fiona
        fiona.supported_drivers.update(MODES)


@contextmanager
def watched() -> Iterator[None]:
    """Raises the errors that GDAL reports, even those that its bindings miss, and passes on its warnings."""
    messages: list[tuple[int, str]] = []
    gdal.PushErrorHandler(lambda level, _, text: messages.append((level, text)))
    try:
        yield
    except RuntimeError as failure:
        messages.append((gdal.CE_Failure, str(failure)))
    finally:
        gdal.PopErrorHandler()
        gdal.ErrorReset()
    failures = dict.fromkeys(text for level, text in messages if level >= gdal.CE_Failure)
    if failures:
        raise Error("\n".join(list(failures)[:5]))
    for text in dict.fromkeys(text for level, text in messages if level == gdal.CE_Warning):
        warnings.warn(text, Note, stacklevel=4)


def open_source(name: str, flags: int, options: Sequence[str] = ()) -> Any:
    """To be called while GDAL is watched."""
    dataset = gdal.OpenEx(name, flags | gdal.OF_VERBOSE_ERROR, open_options=list(options))
    if dataset is None:
        raise RuntimeError(f"cannot open {name}")
    return dataset


def driver_for(destination: str, name: str | None) -> Any:
    if name is not None and gdal.GetDriverByName(name) is None:
        raise Error(f"GDAL has no format {name}")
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


def sort_options(source: str, driver: Any, options: dict[str, Any]) -> list[list[str]]:
    """Open options, layer options and dataset options: each keyword goes to the first that knows it."""
    prefix = source.partition(":")[0].upper()
    known = [
        keys_of(gdal.GetDriverByName(prefix) if prefix in MODES else None, "DMD_OPENOPTIONLIST"),
        keys_of(driver, "DS_LAYER_CREATIONOPTIONLIST"),
        keys_of(driver, "DMD_CREATIONOPTIONLIST")
    ]
    lists: list[list[str]] = [[], [], []]
    for keyword, value in options.items():
        takers = [own for own, keys in zip(lists, known)
                  if any(fnmatch.fnmatchcase(key_of(keyword), key) for key in keys)]
        if not takers:
            raise Error(f"unknown option {keyword}; the options are " +
                        ", ".join(dict.fromkeys(sum(known, []))))
        if value is not None:
            takers[0].append(f"{key_of(keyword)}={spelled(value)}")
    return lists


@contextmanager
def staged(destination: str, driver: Any) -> Iterator[str]:
    """A name to write to, whose files take the place of the destination's only if all goes well."""
    path = Path(destination).resolve()
    if not path.parent.is_dir():
        raise Error(f"there is no folder {path.parent}")
    with tempfile.TemporaryDirectory(prefix=".hyperline-", dir=path.parent) as folder:
        yield str(Path(folder, path.name))
        made = list(Path(folder).iterdir())
        # A file of several parts must not keep an old index or CRS.
        if len(made) > 1 and path.exists():
            driver.Delete(str(path))
        for file in made:
            file.replace(path.parent / file.name)


def translate(source: str, destination: str, driver: Any, lists: list[list[str]],
              arguments: Sequence[str]) -> None:
    with watched():
        dataset = open_source(source, gdal.OF_VECTOR, lists[0])
        result = gdal.VectorTranslate(destination,
                                      dataset,
                                      options=list(arguments),
                                      format=driver.ShortName,
                                      layerCreationOptions=lists[1],
                                      datasetCreationOptions=lists[2])
        if result is None:
            raise RuntimeError(f"cannot write {destination}")
        # Some formats are written, and can fail, only now.
        del result, dataset


def deliver(source: str, destination: str, driver: Any, lists: list[list[str]],
            arguments: Sequence[str]) -> None:
    connection = driver.GetMetadataItem("DMD_CONNECTION_PREFIX") or "/vsi"
    in_place = {"-append", "-update", "-overwrite", "-upsert", "-addfields"} & set(arguments)
    special = os.path.exists(destination) and not os.path.isfile(destination)
    if in_place or special or destination.startswith(("/vsi", connection)):
        return translate(source, destination, driver, lists, arguments)
    with staged(destination, driver) as name:
        translate(source, name, driver, lists, arguments)


def convert(source: FileName,
            destination: FileName,
            *,
            format: str | None = None,
            arguments: Sequence[str] = (),
            **options: Any) -> None:
    """Does what ogr2ogr does, and raises Error for any failure. A file is replaced only by a whole one.

    Each keyword goes to the source's prefix if that has such an option, and else to the output. `arguments`
    are further words for ogr2ogr, such as ["-where", "elev > 500"].
    """
    source, destination = os.fspath(source), os.fspath(destination)
    driver = driver_for(destination, format)
    words = shlex.split(arguments) if isinstance(arguments, str) else arguments
    deliver(source, destination, driver, sort_options(source, driver, options), words)
