"""python3 -m oracle.random_maps FIRST LAST [FOLDER]

Tries those seeds and prints each breach. With a folder, it saves there each map that has one.
"""
import sys

from . import try_seed
from .jobs import Job

first, last, *folder = sys.argv[1:]
failures = 0
for seed in range(int(first), int(last) + 1):
    if report := try_seed(seed):
        failures += 1
        print(report, flush=True)
        if folder:
            Job.from_seed(seed).save(f"{folder[0]}/{seed}.gpkg")
sys.exit(failures > 0)
