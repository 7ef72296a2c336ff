"""Progress and Ctrl-C during a call into C, where Python cannot raise."""
import signal
import sys
import threading
from typing import Any, Callable, TypeVar

from ._errors import Error

Progress = bool | Callable[[float], object] | None
Self = TypeVar("Self", bound="Interruption")
BAR_WIDTH = 40


def bar(share: float) -> str:
    return f"\r[{'#' * int(BAR_WIDTH * share):<{BAR_WIDTH}}]"


class Bar:
    """A progress function that draws on standard error."""

    def __init__(self) -> None:
        self.percent = -1

    def __call__(self, done: float) -> None:
        if done >= 0 and int(100 * done) != self.percent:
            self.percent = int(100 * done)
            print(f"{bar(done)} {self.percent:3}%", end="", file=sys.stderr, flush=True)


class Interruption:
    """Holds back an exception from Ctrl-C or from a progress function, and raises it on leaving.

    Python runs a signal's handler only between its own instructions, so C code has to ask go_on() often.
    """

    def __init__(self, progress: Progress = None) -> None:
        if not (progress is None or isinstance(progress, bool) or callable(progress)):
            raise Error(f"progress={progress!r} is not valid: give True, or a function of the share done")
        self.progress = Bar() if progress is True else progress or None
        self.raised: BaseException | None = None
        self.previous: Any = None

    def __enter__(self: Self) -> Self:
        if threading.current_thread() is threading.main_thread() and callable(signal.getsignal(
                signal.SIGINT)):
            self.previous = signal.signal(signal.SIGINT, lambda *given: self.guard(self.previous, *given))
        return self

    def __exit__(self, failure: object, *_: object) -> None:
        if failure is None:
            self.go_on(1.0)
        if self.previous is not None:
            signal.signal(signal.SIGINT, self.previous)
            self.previous = None
        if isinstance(self.progress, Bar) and self.progress.percent >= 0:
            print(file=sys.stderr)
        self.check()

    def guard(self, function: Callable[..., object], *arguments: Any) -> None:
        try:
            function(*arguments)
        except BaseException as raised:
            self.raised = self.raised or raised

    def go_on(self, done: float) -> bool:
        """`done` is negative where it is not known."""
        if self.progress and self.raised is None:
            self.guard(self.progress, done)
        return self.raised is None

    def check(self) -> None:
        if self.raised is not None:
            raise self.raised from None
