"""Each option of the tables is a named, typed and documented keyword, and each long call takes progress=."""
import inspect

import numpy as np
import pytest

import hyperline
from hyperline._options import keyword_of, rows_of
from support import wander
from tools import python_stubs

TRACK = wander(1, 500)


def test_the_stubs_are_current():
    for file, text in python_stubs.renewed().items():
        assert file.read_text() == text, "./run docs renews them"


@pytest.mark.parametrize("name", ["generalize", "smooth", "pack", "contour"])
def test_each_option_is_in_the_signature_and_in_the_docstring(name):
    function = getattr(hyperline, name)
    parameters = inspect.signature(function).parameters
    assert not any(one.kind == one.VAR_KEYWORD for one in parameters.values())
    for keyword in [*map(keyword_of, rows_of(f"{name}_option")), "progress", "crs"]:
        assert parameters[keyword].annotation is not inspect.Parameter.empty
        assert function.__doc__.count(f"\n{keyword}: ") == 1


def test_keywords_may_be_in_capitals():
    assert np.array_equal(hyperline.generalize(TRACK, TOLERANCE=1), hyperline.generalize(TRACK, 1))


@pytest.mark.parametrize("job", [
    lambda **more: hyperline.generalize(TRACK, 1, **more), lambda **more: hyperline.smooth(TRACK, **more),
    lambda **more: hyperline.pack(TRACK, 1, **more), lambda **more: hyperline.contour(TRACK, **more)])
def test_progress_follows_a_job_draws_a_bar_and_cancels(job, capsys):
    seen = []
    job(progress=seen.append)
    assert seen[-1] == 1 and max(seen) == 1
    job(progress=True)
    assert capsys.readouterr().err.endswith("#] 100%\n")
    with pytest.raises(ZeroDivisionError):
        job(progress=lambda _: 1 / 0)


def test_a_note_points_at_the_callers_line():
    with pytest.warns(hyperline.Note) as caught:
        hyperline.generalize(TRACK, 1, min_size=1e6)
    assert caught[0].filename == __file__
