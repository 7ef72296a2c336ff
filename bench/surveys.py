"""CONTOUR's surface between scattered heights, beside flat triangles through the same points."""
import gzip
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal, ogr
from scipy.interpolate import LinearNDInterpolator, RectBivariateSpline
from shapely import vectorized, wkb

from . import corpus
from .contouring import franke, ours
from .corpus import data, given
from .harness import SCRATCH, show
from oracle.measure import Array

SIDE = 400


def table(rows: Array) -> Path:
    SCRATCH.mkdir(parents=True, exist_ok=True)
    np.savetxt(SCRATCH / "survey.csv", rows, "%.17g", ",", header="x,y,z", comments="")
    return SCRATCH / "survey.csv"


def surface_at(source: Path, places: Array, interval: float) -> tuple[Array, Array]:
    """The middle of the thin band that each place is in, or NaN; and the range of all the bands."""
    bands = ours(source, f"INTERVAL={interval},BASE={interval / 7},OUTPUT=BANDS").once().output
    dataset, heights, floors = ogr.Open(str(bands)), np.full(len(places), np.nan), []
    x, y = places.T.copy()
    for feature in dataset.GetLayer(0):
        west, east, south, north = feature.geometry().GetEnvelope()
        near = np.flatnonzero((x >= west) & (x <= east) & (y >= south) & (y <= north))
        floors.append(feature["elev_min"])
        if len(near):
            band = wkb.loads(bytes(feature.geometry().ExportToWkb()))
            heights[near[vectorized.contains(band, x[near], y[near])]] = floors[-1] + interval / 2
    return heights, np.array([min(floors) + interval, max(floors)])


def errors(samples: Array, truth: Array, source: Path | None = None,
           steps: int = 400) -> tuple[Array, Array, float]:
    """Ours and flat triangles' at the true points, and the share by which ours leaves the samples' range."""
    low, high = samples[:, 2].min(), samples[:, 2].max()
    own, reach = surface_at(source or table(samples), truth[:, :2], (high - low) / steps)
    flat = LinearNDInterpolator(samples[:, :2], samples[:, 2])(truth[:, :2])
    both = ~np.isnan(own + flat)
    return (own -
            truth[:, 2])[both], (flat -
                                 truth[:, 2])[both], max(low - reach[0], reach[1] - high, 0) / (high - low)


def report(what: str, found: tuple[Array, Array, float], most: float | None) -> None:
    own, flat = (float(np.sqrt(np.mean(misses**2))) for misses in found[:2])
    show(f"{what}: error / flat triangles'", own / flat, most, f"{own:.3g}; flat {flat:.3g}")
    show("    beyond the samples' range, as a share of it", found[2], 0.05)


def sampled(height: Any, places: Array) -> Array:
    return np.column_stack([places, height(*places.T)])


def tracks(spacing: float, step: float, size: float, seed: int) -> Array:
    """Lines that run north and wander a little, as a boat's do."""
    along, random = np.arange(0, size, step), np.random.default_rng(seed)
    return np.concatenate([
        np.column_stack([start + spacing / 40 * np.sin(along / spacing * 2 + random.uniform(0, 7)), along])
        for start in np.arange(spacing / 8, size, spacing)
    ])


def terrain() -> None:
    window = gdal.Translate(str(SCRATCH / "window.tif"),
                            str(data("dem_utm.tif")),
                            srcWin=[300, 300, SIDE, SIDE],
                            outputBounds=[-0.5, -0.5, SIDE - 0.5, SIDE - 0.5])
    height = RectBivariateSpline(np.arange(SIDE), np.arange(SIDE), window.ReadAsArray().T).ev
    del window
    truth = sampled(height, np.indices((SIDE // 4, SIDE // 4)).reshape(2, -1).T * 4.0 + 1)
    random = np.random.default_rng(1)
    for count, most in (15000, 0.65), (1500, None):
        report(f"{count:,} random points",
               errors(sampled(height, random.uniform(0, SIDE - 1, (count, 2))), truth), most)
    lines = sampled(height, tracks(8, 0.5, SIDE - 1, 2))
    report("tracks 8 cells apart", errors(lines, truth), 0.85)
    across = sampled(height, tracks(40, 0.5, SIDE - 1, 3)[:, ::-1]) + [0, 0, 25]
    report("and others across them, 25 m higher", errors(np.concatenate([lines, across]), truth), None)
    contours = SCRATCH / "fifty.gpkg"
    contours.unlink(missing_ok=True)
    corpus.run("gdal_contour", "-q", "-3d", "-i", 50, SCRATCH / "window.tif", contours)
    dataset = ogr.Open(str(contours))
    vertices = np.concatenate([feature.geometry().GetPoints() for feature in dataset.GetLayer(0)])
    report("the vertices of 50 m contours", errors(vertices, truth), 0.8)
    report("those contours as lines", errors(vertices, truth, contours), 0.8)


def planes() -> None:
    def plane(x: Array, y: Array) -> Array:
        return -5 - 0.02 * x - 0.005 * y

    soundings = sampled(plane, tracks(40, 2, 200, 4))
    soundings[:, 2] += np.random.default_rng(5).normal(0, 0.02, len(soundings))
    if file := given("tracks.csv"):
        soundings = np.loadtxt(file, delimiter=",", skiprows=1)
    places = (np.indices((100, 100)).reshape(2, -1).T + 0.5) / 100
    truth = sampled(plane, soundings[:, :2].min(axis=0) + places * np.ptp(soundings[:, :2], axis=0))
    report("five tracks over a plane", errors(soundings, truth, steps=1000), 1.3)
    points = sampled(franke, np.random.default_rng(6).random((1000, 2)))
    report("1,000 points of Franke's function", errors(points, sampled(franke, places), steps=2000), None)


def withheld(rows: Array, folds: Array, tried: int) -> tuple[Array, Array, float]:
    """The errors at each of the first few folds of the rows, from all the others."""
    own, flat, beyond = zip(*(errors(rows[folds != fold], rows[folds == fold]) for fold in range(tried)))
    return np.concatenate(own), np.concatenate(flat), max(beyond)


def ship_tracks() -> Array:
    """Straight tracks at all angles over hills. One runs close beside another, and reads twice as deep."""
    random, along = np.random.default_rng(8), np.arange(-0.7, 0.7, 0.004)[:, None]
    lines = [random.random(2) + along * [np.cos(turn), np.sin(turn)] for turn in random.uniform(0, np.pi, 24)]
    lines += [0.5 + along * [0.8, 0.6], 0.5 + along * [0.79, 0.61] + [0, 0.004]]
    inside = [line[((line > 0) & (line < 1)).all(axis=1)] for line in lines]
    rows: list[Array] = [sampled(franke, line) * [1.0, 1.0, 1000.0] for line in inside]
    for track in rows:
        track[:, 2] += random.normal(-4000, 10, len(track))
    rows[-1][:, 2] *= 2
    return np.concatenate(rows)


def street(seed: int) -> Array:
    """Cross-sections of a cambered street with a kerb on each side, and spot heights on the ground beyond."""
    random = np.random.default_rng(seed)
    across: list[list[float]] = [[-6], [-4.15, -3.85], [0], [3.85, 4.15], [6]]
    sections = [(station + random.normal(0, 0.8), offsets)
                for station in range(0, 100, 6) for offsets in across]
    spots = random.uniform([0, -30], [100, 30], (110, 2))
    x, offset = np.concatenate([[(station, offset) for station, offsets in sections for offset in offsets],
                                spots[abs(spots[:, 1]) > 7]]).T
    out = abs(offset)
    verge = 0.05 + 0.02 * (out - 4) + 0.3 * np.clip((out - 6) / 8, 0, 1) * np.sin(x / 11) * np.cos(offset / 9)
    z = 50 + 0.015 * x + np.where(out < 4, -0.025 * out, verge) + random.normal(0, 0.01, len(x))
    return np.column_stack([x, offset + 6 * np.sin(x / 25 + seed), z])


def scarps() -> None:
    def runs(rows: Array) -> Array:
        return np.arange(len(rows)) // 20 % 10

    soundings = ship_tracks()
    report("ship tracks that disagree", withheld(soundings, runs(soundings), 10), 1.05)
    if file := given("soundings.csv.gz"):
        soundings = np.loadtxt(gzip.open(file), delimiter=",", skiprows=1)
        soundings[:, 0] *= np.cos(np.radians(soundings[:, 1].mean()))
        report("soundings off Baja California", withheld(soundings, runs(soundings), 2), 1.05)
    site = np.concatenate([street(seed) + [0, 72 * seed, 0] for seed in range(3)])
    folds = np.random.default_rng(9).permutation(len(site)) % 10
    report("streets with kerbs", withheld(site, folds, 10), 1.05)


def wells(file: Path) -> None:
    """Each fifth of the wells is withheld in turn."""
    dataset = ogr.Open(str(file))
    rows = np.array([[*feature.geometry().GetPoint_2D(), feature["ALTITUDE"]]
                     for feature in dataset.GetLayer("wells") if feature["ALTITUDE"] is not None])
    rows = rows[np.unique(rows[:, :2], axis=0, return_index=True)[1]]
    folds = np.random.default_rng(7).permutation(len(rows)) % 5
    report("Wood River wells", withheld(rows, folds, 5), 0.95)


def run() -> None:
    SCRATCH.mkdir(parents=True, exist_ok=True)
    terrain()
    planes()
    scarps()
    if file := given("wood-river.gpkg"):
        wells(file)
