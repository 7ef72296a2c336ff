"""The random maps, forced into many cells.

python3 -m oracle.random_maps.cells FIRST LAST tries those seeds and prints each breach.
"""
import sys

from . import try_job
from .jobs import Job

MEMORIES = ("16KB", "24KB", "48KB", "128KB")


def try_in_cells(seed):
    """As try_seed, without what would keep the job in memory."""
    job = Job.from_seed(seed)
    if job.driver == "HPK" or job.options.get("TOPOLOGY") in ("SELF", "NO"):
        return None
    job.options["MAX_MEMORY"] = MEMORIES[seed % len(MEMORIES)]
    return try_job(seed, job)


if __name__ == "__main__":
    reports = filter(None, map(try_in_cells, range(int(sys.argv[1]), int(sys.argv[2]) + 1)))
    sys.exit(len([print(report, flush=True) for report in reports]) > 0)
