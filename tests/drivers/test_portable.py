"""The library calls nothing of the system's whose results differ from one platform to another."""
import re

from hyperline._library import folders
from support import run

INEXACT = ("a?(sin|cos|tan)h?|sincos|atan2|exp(2|10|m1)?|log(2|10|1p)?|pow|cbrt|hypot|erfc?|[lt]gamma|"
           "fma|fmin|fmax")


def test_the_library_has_its_own_elementary_functions_and_sort():
    listing = run("nm", "--dynamic", "--undefined-only", folders()[0] / "libhyperline.so").stdout.decode()
    called = {line.split()[-1].split("@")[0] for line in listing.splitlines()}
    assert "strtod" in called
    differing = {name for name in called if re.fullmatch(f"({INEXACT})[fl]?|qsort(_r)?|rand|random", name)}
    assert not differing, 'include "base/elementary.h" for these, or sort with hl_sort'
