"""A random map with a driver and random options, and what the driver makes of it."""
from dataclasses import dataclass, field
from functools import cache
from typing import Callable, NamedTuple

import numpy as np
from osgeo import gdal, ogr, osr
from shapely import wkb

from .curves import crescent
from .maps import SIDE, draw_map, pick, redrawn


class Ground(NamedTuple):
    """Where a map lies."""
    epsg: int
    corner: tuple
    metres: tuple  # in a unit of x and of y

    def place(self, points):
        return self.corner + np.asarray(points) / self.metres


GROUNDS = [Ground(32633, (0, 0), (1, 1)), Ground(32633, (500_000, 5_000_000), (1, 1)),
           Ground(4326, (10, 60), (55_793, 111_412))]


class Metres(float):
    """A length, as the value of an option."""

    def __str__(self):
        return f"{float(self)!r}m"


class Box(tuple):

    def __str__(self):
        return "/".join(repr(float(side)) for side in self)


def one_of(*choices):
    return lambda random, job: pick(random, choices)


def tolerances(*factors):
    """A length that is one of these multiples of the job's tolerance."""
    return lambda random, job: Metres(job.tolerance * pick(random, factors))


def sheet(random, job):
    """The whole map or its southern half."""
    return Box(job.ground.place([(0, 0), (SIDE, pick(random, [SIDE, SIDE / 2]))]).flat)


class Cell(float):
    """A step of the coordinates."""
    unit = ""

    def __str__(self):
        return f"{float(self)!r}{self.unit}"


def precision(random, job):
    """From a fiftieth of the tolerance to a third, with one digit."""
    cell = Cell(f"{job.tolerance * pick(random, [0.02, 0.1, 0.3]) / max(job.ground.metres):.0e}")
    cell.unit = "deg" if job.ground.epsg == 4326 else ""
    return cell


class Option(NamedTuple):
    key: str
    drivers: str
    share: float  # of the jobs that get it
    value: Callable
    by_layer: bool = False  # FOR_ may give it to one layer
    clashes: str = ""  # what it cannot go with among the rows above, each as KEY or KEY=VALUE
    only_for: str = ""  # the layers whose geometry it suits, if not all; they get it by FOR_
    needs: str = ""  # such a layer must have one of these


ALL = "GENERALIZE SMOOTH HPK"
ALONE = "TOPOLOGY=SELF TOPOLOGY=NO"
CURVES = ("AKIMA", "AKIMA_1970", "MAKIMA", "SPLINE", "FRENCH")
OPTIONS = [
    Option("TOPOLOGY", ALL, 0.7, one_of("MAP", "MAP", "MAP", "MAP", "YES", "SELF", "NO")),
    Option("TOLERANCE", "GENERALIZE HPK", 1, tolerances(1, 1, 1.7, 4), by_layer=True),
    Option("MAX_DEVIATION", "SMOOTH", 1, tolerances(1, 1, 1.7, 4), by_layer=True),
    Option("SNAP", ALL, 0.3, tolerances(0, 0.01, 0.1, 0.45), clashes=ALONE),
    Option("LOCK", ALL, 0.1, sheet, by_layer=True),
    Option("LOCK", ALL, 0.1, one_of("OUTLINE"), by_layer=True, clashes=ALONE),
    Option("NUM_THREADS", ALL, 1, one_of(1, 1, 1, 3)),
    Option("SCALE", "GENERALIZE", 1, lambda random, job: 10_000 * job.tolerance),
    Option("LEGIBLE", "GENERALIZE", 0.2, one_of("YES")),
    Option("MIN_SIZE", "GENERALIZE", 0.4, tolerances(2, 5, 15), by_layer=True),
    Option("KEEP_FEATURES", "GENERALIZE", 0.2, one_of("YES"), by_layer=True),
    Option("MIN_WIDTH", "GENERALIZE", 0.4, tolerances(0.5, 2, 6), by_layer=True),
    Option("SMOOTH", "GENERALIZE", 0.3, one_of("RELAX", "RELAX", "RELAX", *CURVES), by_layer=True),
    Option("CORNER_ANGLE", "GENERALIZE SMOOTH", 0.1, one_of(30, 180)),
    Option("KEEP_AREA", "GENERALIZE", 0.2, one_of("YES"), by_layer=True, clashes="SMOOTH"),
    Option("KEEP_VERTICES", "GENERALIZE", 0.3, one_of("YES"), clashes="LEGIBLE MIN_WIDTH SMOOTH KEEP_AREA"),
    Option("PRECISION", "GENERALIZE SMOOTH", 0.25, precision),
    Option("SQUARE", "GENERALIZE", 0.3, one_of("YES"), by_layer=True, clashes="SMOOTH KEEP_VERTICES"),
    Option("THEME", "GENERALIZE", 0.3, one_of("ROADS", "RIVERS"), clashes=f"{ALONE} KEEP_VERTICES",
           only_for="roads"),
    Option("THEME", "GENERALIZE", 0.2, one_of("PLACES"), clashes=f"{ALONE} KEEP_VERTICES", only_for="towns"),
    Option("MIN_SPACING", "GENERALIZE", 0.3, tolerances(2, 10, 40), clashes=ALONE, only_for="roads towns"),
    Option("RANK_FIELD", "GENERALIZE", 0.5, one_of("number"), only_for="roads towns",
           needs="THEME MIN_SPACING"),
    Option("CLASS_FIELD", "GENERALIZE", 0.3, one_of("kind"), clashes=ALONE, only_for="roads counties"),
    Option("MIN_AREA", "GENERALIZE", 0.2, one_of("500m2", "2ha", "0.1km2"), clashes=ALONE,
           only_for="counties"),
    Option("MIN_GAP", "GENERALIZE", 0.2, tolerances(1, 5), clashes=f"{ALONE} KEEP_VERTICES",
           only_for="counties"),
    Option("THEME", "GENERALIZE", 0.15, one_of("COVER"), clashes=f"{ALONE} KEEP_VERTICES",
           only_for="counties"),
    Option("ARCS", "GENERALIZE", 0.3, one_of("YES"), by_layer=True,
           clashes="SMOOTH KEEP_AREA KEEP_VERTICES PRECISION SQUARE MIN_AREA THEME=COVER"),
    Option("METHOD", "SMOOTH", 0.8, one_of("RELAX", "RELAX", "RELAX", *CURVES)),
    Option("FAIR", "SMOOTH", 0.5, tolerances(0.3, 0.9), clashes="METHOD"),
    Option("DIVISIONS", "SMOOTH", 0.3, one_of(2, 5), clashes="METHOD"),
    Option("POINTS", "SMOOTH", 1, one_of("KEEP")),
    Option("METHOD", "HPK", 0.2, one_of("CLASSIC")),
    Option("EFFORT", "HPK", 0.3, one_of("FAST", "BEST")),
    Option("ORDER", "HPK", 0.2, one_of("HILBERT")),
]


@dataclass
class Job:
    driver: str
    ground: Ground
    tolerance: float  # in metres; no layer's is finer
    layers: dict  # the shapes of each, on the ground
    options: dict
    own_options: dict  # those of each layer
    true_curves: dict = field(default_factory=dict)  # the WKT of a layer whose shapes only stand for its arcs
    metadata: dict = field(default_factory=dict)  # of the result's first layer

    @classmethod
    def from_seed(cls, seed, driver=None):
        random = np.random.default_rng(seed)
        ground = pick(random, GROUNDS)
        layers = {name: [redrawn(shape, ground.place) for shape in shapes]
                  for name, shapes in draw_map(random).items()}
        picked = pick(random, ["GENERALIZE"] * 4 + ["SMOOTH", "HPK"])
        job = cls(driver or picked, ground, pick(random, [1, 5, 15, 40]), layers, {},
                  {name: {} for name in layers})
        for option in OPTIONS:
            if job.driver in option.drivers.split() and not any(map(job.gives, option.clashes.split())):
                job.maybe_add(random, option)
        # A circle on the ground is no circle in degrees.
        if ground.epsg != 4326 and random.random() < 0.2:
            job.true_curves["crescent"], job.layers["crescent"] = zip(*crescent(random, ground.corner))
            job.own_options["crescent"] = {}
        return job

    def maybe_add(self, random, option):
        if option.only_for:
            for name, own in self.own_options.items():
                is_ready = not option.needs or own.keys() & option.needs.split()
                if name in option.only_for.split() and is_ready and random.random() < option.share:
                    own[option.key] = option.value(random, self)
            return
        if random.random() < option.share:
            self.options[option.key] = option.value(random, self)
        for own in self.own_options.values():
            if option.by_layer and random.random() < option.share / 4:
                own[option.key] = option.value(random, self)

    def gives(self, word):
        given = [item for options in [self.options, *self.own_options.values()] for item in options.items()]
        return any(word in (key, f"{key}={value}") for key, value in given)

    def rules(self, layer):
        """The options that hold for a layer, with what LEGIBLE and THEME stand for."""
        rules = self.options | self.own_options[layer]
        if spacing := {"ROADS": 0.001, "RIVERS": 0.001, "PLACES": 0.005}.get(rules.get("THEME")):
            rules = {"MIN_SPACING": rules["SCALE"] * spacing, "LEGIBLE": "YES"} | rules
        if rules.get("THEME") == "COVER":
            rules = {"MIN_AREA": "1mm2", "MIN_GAP": rules["SCALE"] * 0.0002, "LEGIBLE": "YES"} | rules
        if "LEGIBLE" in rules:
            return {"MIN_SIZE": rules["SCALE"] * 0.0005, "MIN_WIDTH": rules["SCALE"] * 0.0002} | rules
        return rules

    def words(self):
        """The options as a user would type them."""
        def spelled(options):
            return [f"{key}={value!s}" for key, value in options.items()]

        return spelled(self.options) + [f"FOR_{name}={','.join(spelled(own))}"
                                        for name, own in self.own_options.items() if own]

    def save(self, path):
        dataset = ogr.GetDriverByName("GPKG").CreateDataSource(path)
        dataset.StartTransaction()
        for name, shapes in self.layers.items():
            layer = dataset.CreateLayer(name, crs_of(self.ground.epsg), options=["SPATIAL_INDEX=NO"])
            layer.CreateField(ogr.FieldDefn("number", ogr.OFTInteger))
            layer.CreateField(ogr.FieldDefn("kind", ogr.OFTInteger))
            for number, shape in enumerate(shapes):
                feature = ogr.Feature(layer.GetLayerDefn())
                feature["number"], feature["kind"] = number, number // 5
                if name in self.true_curves:
                    feature.SetGeometry(ogr.CreateGeometryFromWkt(self.true_curves[name][number]))
                else:
                    feature.SetGeometry(ogr.CreateGeometryFromWkb(shape.wkb))
                layer.CreateFeature(feature)
        dataset.CommitTransaction()

    def run(self, folder):
        """The result for each shape of each layer, or None where the feature has gone."""
        source, packed = f"{folder}/map.gpkg", f"{folder}/map.hpk"
        self.save(source)
        if self.driver == "HPK":
            gdal.VectorTranslate(packed, source, format="HPK", layerCreationOptions=self.words())
            dataset = gdal.OpenEx(packed, gdal.OF_VECTOR)
        else:
            dataset = gdal.OpenEx(f"{self.driver}:{source}", gdal.OF_VECTOR, open_options=self.words())
        results = {name: [None] * len(shapes) for name, shapes in self.layers.items()}
        for name, shapes in results.items():
            for feature in iter(dataset.GetLayerByName(name).GetNextFeature, None):
                # Chords of this many degrees are within a few millionths of an arc's radius.
                chords = feature.geometry().GetLinearGeometry(0.25)
                shapes[feature["number"]] = wkb.loads(bytes(chords.ExportToWkb()))
        self.metadata = dataset.GetLayer(0).GetMetadata()
        return results


@cache
def crs_of(epsg):
    crs = osr.SpatialReference()
    crs.ImportFromEPSG(epsg)
    crs.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return crs
