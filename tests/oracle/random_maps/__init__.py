"""Seeded dirty maps, random options for them, and a check of every guarantee.

`maps` draws the layers, `jobs` picks a driver and its options and runs it, and `checks` judges the result.
Each has a table, so a new kind of layer, option or guarantee joins by one row.
"""
import logging

from osgeo import gdal, ogr

from .checks import breaches
from .jobs import Job

FOLDER = "/vsimem/random_maps"
gdal.UseExceptions()
ogr.UseExceptions()
logging.getLogger("shapely").setLevel(logging.ERROR)  # It warns of each invalid shape that it is asked about.


def try_seed(seed):
    """What went wrong, with the options that show it; or None."""
    return try_job(seed, Job.from_seed(seed))


def try_job(seed, job):
    gdal.Mkdir(FOLDER, 0o755)
    gdal.PushErrorHandler("CPLQuietErrorHandler")
    try:
        found = breaches(job, job.run(FOLDER))
    except RuntimeError as refusal:
        found = [str(refusal)]
    finally:
        gdal.PopErrorHandler()
        gdal.RmdirRecursive(FOLDER)
    return f"seed {seed}, {job.driver} {' '.join(job.words())}: {'; '.join(found[:3])}" if found else None
