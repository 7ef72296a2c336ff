"""The random maps with a whole town of dirty streets and places, always thinned or joined, and in cells.

python3 -m oracle.random_maps.networks FIRST LAST tries those seeds and prints each breach.
"""
import sys

import numpy as np
from shapely.geometry import LineString, MultiLineString, Point

from . import try_job
from .cells import MEMORIES
from .jobs import Job, Metres
from .maps import SIDE, pick, redrawn, reversed_copy, winding, with_repeated_vertices


def side_street(random, street, miss):
    """It ends on a segment of another, or about this far off."""
    first = random.integers(len(street) - 1)
    foot = street[first:first + 2].mean(axis=0)
    return np.array([foot + random.normal(0, 80, 2), foot + random.normal(0, pick(random, [0, miss]), 2)])


def streets(random, tolerance):
    """A mesh with ends that miss, copies, lines of no length, and features in several parts."""
    corners = (np.indices((5, 5)).T + 0.5 + random.uniform(-0.3, 0.3, (5, 5, 2))) * SIDE / 5
    sides = [side for rows in (corners, corners.swapaxes(0, 1)) for row in rows for side in zip(row, row[1:])]
    paths = [winding(random, *side)[::pick(random, [1, -1])] for side in sides if random.random() < 0.6]
    miss = tolerance * pick(random, [0.001, 0.05, 0.5])
    paths += [side_street(random, pick(random, paths), miss) for _ in range(6)]
    for path in paths:
        path[-1] += random.normal(0, miss, 2) * (random.random() < 0.15)
    paths.append(np.repeat(pick(random, paths)[:1], 2, axis=0))
    lines = [LineString(path) for path in paths]
    for flaw in reversed_copy, with_repeated_vertices:
        lines += flaw(random, lines.pop(random.integers(len(lines))))
    return lines + [MultiLineString([lines.pop(random.integers(len(lines))) for _ in range(3)])]


def town_job(seed):
    """The usual job for a seed, with the town; or None if it cannot have the rules."""
    job = Job.from_seed(seed)
    if job.driver != "GENERALIZE" or job.options.get("TOPOLOGY") in ("SELF", "NO"):
        return None
    random = np.random.default_rng([seed, 1])
    towns = [Point(place) for place in random.uniform(0, SIDE, (25, 2))]
    for name, shapes in ("roads", streets(random, job.tolerance)), ("towns", towns):
        job.layers[name] = [redrawn(shape, job.ground.place) for shape in shapes]
        own = job.own_options.setdefault(name, {})
        own["MIN_SPACING"] = Metres(pick(random, [30, 150, 300]))
        if random.random() < 0.5:
            own["RANK_FIELD"] = pick(random, ["number", "kind"])
    roads = job.own_options["roads"]
    if not job.gives("KEEP_VERTICES") and random.random() < 0.7:
        roads["THEME"] = pick(random, ["ROADS", "RIVERS"])
    if random.random() < 0.4:
        roads["CLASS_FIELD"] = "kind"
    job.options["MAX_MEMORY"] = pick(random, MEMORIES[:3])
    return job


def try_town_in_cells(seed):
    job = town_job(seed)
    return job and try_job(seed, job)


if __name__ == "__main__":
    reports = filter(None, map(try_town_in_cells, range(int(sys.argv[1]), int(sys.argv[2]) + 1)))
    sys.exit(len([print(report, flush=True) for report in reports]) > 0)
