"""The random maps, packed in many cells.

python3 -m oracle.random_maps.packed_cells FIRST LAST tries those seeds and prints each breach.
"""
import sys

from . import try_job
from .cells import MEMORIES
from .jobs import Job


def try_packing_in_cells(seed):
    job = Job.from_seed(seed, "HPK")
    job.options["MAX_MEMORY"] = MEMORIES[seed % len(MEMORIES)]
    return try_job(seed, job)


if __name__ == "__main__":
    reports = filter(None, map(try_packing_in_cells, range(int(sys.argv[1]), int(sys.argv[2]) + 1)))
    sys.exit(len([print(report, flush=True) for report in reports]) > 0)
