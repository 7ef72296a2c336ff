"""Failures, and notes on jobs that succeed."""
import difflib
import inspect
import os
import warnings
from contextlib import contextmanager
from typing import Any, Iterable, Iterator

PACKAGE = os.path.dirname(__file__) + os.sep


class Error(Exception):
    """A job failed. The message names the cause and the place."""

    __module__ = "hyperline"


class Note(UserWarning):
    """Something to know about a job that succeeded, such as a count of dropped parts."""

    __module__ = "hyperline"


def warn(notes: Iterable[str]) -> None:
    """Gives each different note as a warning at the line that called the package."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_code.co_filename.startswith(PACKAGE):
        frame, level = frame.f_back, level + 1
    for note in dict.fromkeys(notes):
        warnings.warn(note, Note, stacklevel=level)


def listed(names: Iterable[Any], joint: str = "and") -> str:
    """As in "a, b and c"."""
    *others, last = map(str, names)
    return f"{', '.join(others)} {joint} {last}" if others else last


def unknown_keyword(keyword: str, known: Iterable[str], otherwise: str, place: str = "") -> Error:
    """`otherwise` is the advice where no known keyword is near."""
    nearest = difflib.get_close_matches(keyword.lower(), set(known), n=3, cutoff=0.7)
    advice = f"did you mean {listed(nearest, 'or')}?" if nearest else otherwise
    return Error(f"unknown option {keyword}{place}; {advice}")


def notes_on_given(reason: str, **keywords: Any) -> list[str]:
    """One for each of these keywords that has a value, which will have no effect."""
    return [f"{keyword}= {reason}: leave it out" for keyword, value in keywords.items() if value is not None]


def refuse_given(reason: str, **keywords: Any) -> None:
    """Fails if any of these keywords has a value, since it would have no effect."""
    if notes := notes_on_given(reason, **keywords):
        raise Error(notes[0])


@contextmanager
def placed(place: str) -> Iterator[None]:
    """Puts a place, if there is one, before the message of any Error."""
    try:
        yield
    except Error as failure:
        raise Error(str(failure) if str(failure).startswith(place) else f"{place}: {failure}") from None
