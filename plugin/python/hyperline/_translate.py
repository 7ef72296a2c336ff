"""GDALVectorTranslate through ctypes.

GDAL's own bindings lose errors: with exceptions on, those of a call that goes on to return a dataset, and in
some releases those that are raised at close.
"""
import ctypes as c
import os
from contextlib import contextmanager
from functools import cache
from typing import Any, Iterator, Sequence

from ._drivers import gdal_with_drivers
from ._errors import Error
from ._interrupts import Interruption
from ._library import Handle

ErrorHandler = c.CFUNCTYPE(None, c.c_int, c.c_int, c.c_char_p)
ProgressFunction = c.CFUNCTYPE(c.c_int, c.c_double, c.c_char_p, c.c_void_p)
Messages = list[tuple[int, str]]
# From GDAL's headers: two levels of message, and the flags of GDALOpenEx.
WARNING, FAILURE = 2, 3
OPEN_VECTOR, OPEN_VERBOSE = 0x04, 0x40


@cache
def native() -> Any:
    """The plugin that GDAL has loaded, and through it the GDAL that it is linked to."""
    plugin = c.CDLL(gdal_with_drivers().GetDriverByName("HPK").GetMetadataItem("HYPERLINE_PLUGIN"))
    for name in ("GDALOpenEx", "GDALVectorTranslateOptionsNew", "GDALVectorTranslate", "GDALDatasetGetLayer",
                 "OGR_L_GetLayerDefn", "OGR_FD_GetFieldDefn"):
        getattr(plugin, name).restype = Handle
    for name in "OGR_L_GetName", "OGR_L_GetFIDColumn", "OGR_Fld_GetNameRef":
        getattr(plugin, name).restype = c.c_char_p
    return plugin


def strings(words: Sequence[str]) -> Any:
    return (c.c_char_p * (len(words) + 1))(*map(os.fsencode, words))


def notes_among(messages: Messages) -> list[str]:
    """Raises if there is a failure among them."""
    failures = dict.fromkeys(text for level, text in messages if level >= FAILURE)
    if failures:
        raise Error("\n".join(list(failures)[:5]))
    return list(dict.fromkeys(text for level, text in messages if level == WARNING))


@contextmanager
def collected(messages: Messages) -> Iterator[None]:
    handler = ErrorHandler(lambda level, _, text: messages.append((level, text.decode(errors="replace"))))
    native().CPLPushErrorHandler(handler)
    try:
        yield
    finally:
        native().CPLPopErrorHandler()
        native().CPLErrorReset()


def open_natively(source: str, open_options: Sequence[str]) -> Handle:
    """It is null on failure."""
    dataset: Handle = native().GDALOpenEx(os.fsencode(source), OPEN_VECTOR | OPEN_VERBOSE, None,
                                          strings(open_options), None)
    return dataset


def run(dataset: Handle, destination: str, words: Sequence[str], progress: Any) -> bool:
    library = native()
    options, result = library.GDALVectorTranslateOptionsNew(strings(words), None), None
    if options:
        library.GDALVectorTranslateOptionsSetProgress(options, progress, None)
        result = library.GDALVectorTranslate(os.fsencode(destination), None, 1, c.byref(dataset), options,
                                             None)
        library.GDALVectorTranslateOptionsFree(options)
    if result:
        library.GDALClose(result)
    return bool(result)


def translate(source: str, open_options: Sequence[str], destination: str, words: Sequence[str],
              interruption: Interruption, counts: bool, opened: Handle | None = None) -> list[str]:
    """Gives the notes. `counts` has GDAL follow the features too, for which it first counts them. `opened` is
    the source, if the caller has it open."""
    messages: Messages = []
    progress = ProgressFunction(lambda done, *_: interruption.go_on(done))
    with interruption, collected(messages):
        native().HyperlineObserve(progress, None)
        try:
            dataset = opened or open_natively(source, open_options)
            made = bool(dataset) and run(dataset, destination, [*words, *["-progress"] * counts], progress)
            if dataset and not opened:
                native().GDALClose(dataset)
        finally:
            native().HyperlineObserve(None, None)
        interruption.check()
        notes = notes_among([message for message in messages
                             if not message[1].startswith("Progress turned off")])
        if not made:
            raise Error(f"cannot convert {source} to {destination}, and GDAL gives no reason")
    return notes
