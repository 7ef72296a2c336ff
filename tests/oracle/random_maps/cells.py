"""The random maps, forced into many cells.

python3 -m oracle.random_maps.cells FIRST LAST tries those seeds and prints each breach.
"""
import sys

from . import try_job
from .jobs import Job, Metres
from .maps import paths_of

MEMORIES = ("16KB", "24KB", "48KB", "128KB")


class BudgetJob(Job):
    """A job with VERTICES, which is then judged by the tolerance that it has found."""

    def run(self, folder):
        budget = max(sum(len(path) for shapes in self.layers.values() for shape in shapes
                         for path in paths_of(shape)) * 3 // 4, 1)
        for options in [self.options, *self.own_options.values()]:
            options.pop("TOLERANCE", None)
        self.options["VERTICES"] = budget
        try:
            results = super().run(folder)
        except RuntimeError as refusal:
            if "no tolerance leaves as few" not in str(refusal):
                raise
            del self.options["VERTICES"]
            self.options["TOLERANCE"] = Metres(self.tolerance)
            return super().run(folder)
        left = sum(len(path) for shapes in results.values() for shape in shapes if shape
                   for path in paths_of(shape))
        if left > budget and set(self.layers) != {"towns"}:  # Points pass through.
            raise RuntimeError(f"{left} vertices are left")
        self.options["TOLERANCE"] = Metres(self.metadata.get("GENERALIZE_TOLERANCE", "1m").rstrip("m"))
        return results


def try_in_cells(seed):
    """As try_seed, for the jobs that work in cells. One map in four has VERTICES, if its options allow."""
    job = Job.from_seed(seed)
    if job.driver == "HPK" or job.options.get("TOPOLOGY") in ("SELF", "NO"):
        return None
    job.options["MAX_MEMORY"] = MEMORIES[seed % len(MEMORIES)]
    is_one_map = job.driver == "GENERALIZE" and job.options.get("TOPOLOGY") == "MAP"
    if seed // len(MEMORIES) % 4 == 0 and is_one_map and not job.gives("ARCS") and not job.true_curves:
        job = BudgetJob(**vars(job))
    return try_job(seed, job)


if __name__ == "__main__":
    reports = filter(None, map(try_in_cells, range(int(sys.argv[1]), int(sys.argv[2]) + 1)))
    sys.exit(len([print(report, flush=True) for report in reports]) > 0)
