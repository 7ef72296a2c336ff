"""Every guarantee, on dirty maps with random combinations of all the options."""
import os

import pytest

from oracle.random_maps import try_seed

BATCH = 25
BATCHES = 8 * int(os.environ.get("HYPERLINE_TEST_ROUNDS", "1"))


@pytest.mark.parametrize("first", range(0, BATCHES * BATCH, BATCH))
def test_no_options_break_a_guarantee(first):
    assert not "\n".join(filter(None, map(try_seed, range(first, first + BATCH))))
