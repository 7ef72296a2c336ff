"""Keeps Dask's profiler from freezing a process under Python 3.11.

The profiler calls sys._current_frames() from two threads. If the garbage collector starts during one such
call, the two can wait for each other for ever (CPython's gh-106883). Late releases of 3.11 pause the
collector there. Debian 12's does not, so this does it for them.
"""
import gc
import sys
import threading
from functools import cache
from typing import Any


@cache
def guard_profiler() -> None:
    if sys.version_info[:2] != (3, 11):
        return
    unguarded, lock = sys._current_frames, threading.RLock()

    def current_frames() -> Any:
        with lock:
            was_collecting = gc.isenabled()
            gc.disable()
            try:
                return unguarded()
            finally:
                if was_collecting:
                    gc.enable()

    setattr(sys, "_current_frames", current_frames)
