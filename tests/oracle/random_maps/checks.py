"""The guarantees of docs/guarantees.md, as GEOS sees them. Each check yields a sentence for each breach."""
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from itertools import combinations

import numpy as np
from scipy.sparse.csgraph import connected_components
from shapely.geometry import LineString, MultiLineString, MultiPoint, Polygon, box
from shapely.ops import unary_union

from .maps import paths_of

# In metres: more than rounding moves a point, and less than any flaw that a map is given on purpose.
HAIR = 1e-6


@dataclass
class Feature:
    layer: str
    number: int
    rules: dict
    before: object
    after: object  # None if it has gone

    def __str__(self):
        return f"{self.layer} {self.number}"

    @property
    def tolerance(self):
        return self.rules.get("MAX_DEVIATION") or self.rules["TOLERANCE"]

    @property
    def is_chosen_among(self):
        """Whether a rule may leave out any stretch of it, or give that to another."""
        return self.layer in ("roads", "towns") and bool(self.rules.keys() & {"MIN_SPACING", "CLASS_FIELD"})

    @property
    def is_land_cover(self):
        """Whether a rule may give any of its polygons to another."""
        return self.layer == "counties" and bool(self.rules.keys() & {"CLASS_FIELD", "MIN_AREA", "MIN_GAP"})

    @cached_property
    def is_sound(self):
        return self.after is not None and self.before.is_valid and self.after.is_valid


class Outcome:
    """The features among which topology is kept: a layer, or all those of a map."""

    def __init__(self, job, results, names):
        self.job = job
        self.topology = job.options.get("TOPOLOGY", "YES")
        self.cell = job.options.get("PRECISION", 0)
        self.features = [Feature(name, number, job.rules(name), *shapes) for name in names
                         for number, shapes in enumerate(zip(job.layers[name], results[name]))]
        self.layers = {name: [one for one in self.features if one.layer == name] for name in names}

    def units(self, metres):
        """At least that length, in any direction."""
        return metres / min(self.job.ground.metres)

    @property
    def margin(self):
        """How far a vertex may go to get onto the grid, in any direction."""
        return self.units(2 * self.cell * max(self.job.ground.metres))

    def weld(self, feature):
        """How far a weld may move a feature, in metres."""
        return self.job.options.get("SNAP", feature.tolerance / 50)

    @cached_property
    def small_parts(self):
        """The ground where MIN_SIZE or the rules for land cover may have changed the map."""
        boxes = []
        for feature in self.features:
            reach = 2 * self.weld(feature) + HAIR
            if feature.is_land_cover:
                gap = feature.rules.get("MIN_GAP", 0)
                boxes.append(feature.before.convex_hull.buffer(self.units(reach + gap), 2))
            for path in paths_of(feature.before) if "MIN_SIZE" in feature.rules else []:
                diagonal = np.hypot(*np.ptp(path, axis=0) * self.job.ground.metres)
                if len(path) > 1 and diagonal < 1.02 * feature.rules["MIN_SIZE"] + 2 * reach:
                    boxes.append(MultiPoint(path).convex_hull.buffer(self.units(reach), 2))
        return unary_union(boxes)

    def has_small_part(self, feature):
        if feature.is_chosen_among or feature.is_land_cover:
            return True
        return "MIN_SIZE" in feature.rules and self.small_parts.intersects(linework([feature.before]))


def linework(shapes):
    paths = [path for shape in shapes for path in paths_of(shape)]
    return MultiLineString([path if len(path) > 1 else np.repeat(path, 2, axis=0) for path in paths])


def farthest(shape, target, metres):
    """How far the vertices of a shape and points between them get from the linework of a target."""
    def segments(paths):
        paths = [(path * metres) @ [1, 1j] for path in paths]
        return (np.concatenate([path[:-1] if len(path) > 1 else path for path in paths]),
                np.concatenate([np.diff(path) if len(path) > 1 else [0] for path in paths]))

    tails, spans = segments(paths_of(shape))
    points = (tails + np.outer([0, 0.5, 1], spans)).reshape(-1, 1)
    tails, spans = segments(paths_of(target))
    shares = ((points - tails) * spans.conj()).real / np.maximum(abs(spans)**2, 1e-300)
    return abs(points - tails - shares.clip(0, 1) * spans).min(axis=1).max()


def nothing_is_lost(outcome):
    for one in outcome.features:
        is_kept = "KEEP_FEATURES" in one.rules and not one.is_chosen_among and not one.is_land_cover
        may_go = outcome.has_small_part(one) and not is_kept
        if one.after is None and not may_go:
            yield f"{one} has gone"


def the_tolerance_holds(outcome):
    metres = outcome.job.ground.metres
    for one in outcome.features:
        if one.after is None:
            continue
        source, kept, width = one.before, one.before, one.rules.get("MIN_WIDTH", 0)
        width += 2 * one.rules.get("MIN_GAP", 0)
        drawn = one.after
        if outcome.has_small_part(one):
            source = linework(other.before for other in outcome.layers[one.layer])
            kept = linework([one.before]).difference(outcome.small_parts)
        if "MIN_SPACING" in one.rules:
            kept = None
        elif one.is_chosen_among:
            drawn = linework(other.after for other in outcome.layers[one.layer] if other.after)
        if (distance := farthest(one.after, source, metres)) > one.tolerance + width / 2:
            yield f"{one} is {distance} m from its source"
        if not width and kept and (distance := farthest(kept, drawn, metres)) > one.tolerance:
            yield f"the source of {one} is {distance} m from it"


def shapes_stay_valid(outcome):
    for one in outcome.features:
        if outcome.topology == "NO" or one.after is None or not one.before.is_valid:
            continue
        if not one.after.is_valid:
            yield f"{one} is invalid"
        elif one.before.is_simple and not one.after.is_simple:
            yield f"{one} is no longer simple"


def changed_relation(outcome, a, b):
    """What is wrong between two features, if anything."""
    was, now = a.before.relate(b.before), a.after.relate(b.after)
    if was == now:
        return None
    met, meet = a.before.intersects(b.before), a.after.intersects(b.after)
    weld = outcome.units(2 * max(outcome.weld(a), outcome.weld(b)) + HAIR)
    reach = (weld if "SNAP" in outcome.job.options else 0) + outcome.cell
    may_touch = a.before.distance(b.before) <= reach
    if met and not meet:
        return "have parted"
    if meet and not met and not may_touch:
        return "have met"
    if a.before.area and b.before.area and was[0] == "F" and now[0] != "F":
        return "overlap"
    if a.before.area and b.before.area and was[0] == "F" and was[4] == "1" and now[4] != "1":
        could_shrink_away = a.before.intersection(b.before).length <= weld + outcome.cell
        return None if could_shrink_away else "have lost their border"
    for outer, inner in (a, b), (b, a):
        if outer.before.area and outer.before.covers(inner.before) and not outer.after.covers(inner.after):
            return "are no longer one inside the other"
    return None


def relations_stay(outcome):
    if outcome.topology not in ("YES", "MAP"):
        return
    for a, b in combinations([one for one in outcome.features if one.is_sound], 2):
        if a.is_chosen_among or b.is_chosen_among:
            continue
        change = changed_relation(outcome, a, b)
        # A small part takes its contacts with it, to nowhere or to the neighbour that it joins.
        by_small_part = change and any(outcome.has_small_part(one) for one in (a, b)) and all(
            outcome.small_parts.intersects(one.before) for one in (a, b))
        if change and (not by_small_part or (change == "overlap" and a.layer == b.layer and
                                             is_coverage(outcome.layers[a.layer]))):
            yield f"{a} and {b} {change}"


def networks_among(paths):
    """A number for each path, which is the same for those that shared vertices connect."""
    vertices = [set(map(tuple, path)) for path in paths]
    return connected_components(np.array([[bool(a & b) for a in vertices] for b in vertices]))[1]


def thinned_roads_stay_connected(outcome):
    roads = [one for one in outcome.layers.get("roads", []) if one.is_chosen_among]
    if not any(one.after for one in roads) or "CLASS_FIELD" in roads[0].rules:
        return
    numbers = {}
    for side in "before", "after":
        parts = [(one.number, path) for one in roads if getattr(one, side)
                 for path in paths_of(getattr(one, side))]
        numbers[side] = set(zip([number for number, _ in parts], networks_among([path for _, path in parts])))
    single = {one.number for one in roads if len(paths_of(one.before)) == 1}
    was = {number: network for number, network in numbers["before"] if number in single}
    became = {(was[number], network) for number, network in numbers["after"] if number in single}
    if len(became) > len(dict(became)):
        yield "a network of roads has fallen apart"


def thinned_towns_are_apart(outcome):
    metres = outcome.job.ground.metres
    towns = [one for one in outcome.layers.get("towns", []) if one.is_chosen_among and one.after]
    for a, b in combinations(towns, 2):
        distance = np.hypot(*((paths_of(a.before)[0] - paths_of(b.before)[0]) * metres)[0])
        if distance < 0.99 * a.rules["MIN_SPACING"] - 2 * outcome.weld(a) and "LOCK" not in a.rules:
            yield f"{a} and {b} are {distance} m apart"


def is_coverage(layer):
    shapes = [one.before for one in layer]
    return (all(shape.is_valid for shape in shapes) and
            not any(p.relate(q)[0] == "2" for p, q in combinations(shapes, 2)))


def states_stay_on_their_counties(outcome):
    if not {"states", "counties"} <= outcome.layers.keys():
        return
    states, counties = outcome.layers["states"], outcome.layers["counties"]
    if counties[0].is_land_cover:
        return
    if any(states[0].rules.get(key) != counties[0].rules.get(key) for key in ("MIN_SIZE", "KEEP_FEATURES")):
        return

    def strays(side):
        outer, inner = (linework(filter(None, [getattr(one, side) for one in layer]))
                        for layer in (states, counties))
        return outer.difference(inner).length

    if is_coverage(counties) and not strays("before") and strays("after"):
        yield "a state's border has left its counties'"


def locks_hold(outcome):
    if outcome.topology not in ("YES", "MAP"):
        return
    for name, layer in outcome.layers.items():
        lock = layer[0].rules.get("LOCK")
        if lock is None:
            continue
        slack = outcome.units(HAIR) + outcome.margin
        before, after = [one.before for one in layer], [one.after for one in layer if one.after]
        if lock == "OUTLINE":
            locked = outline(outcome, layer)
            if name in outcome.job.true_curves:
                slack += outcome.units(layer[0].tolerance / 4)  # It is the chords that are locked.
        else:
            sides = box(*lock).exterior
            locked = [point for point in MultiPoint(np.vstack(paths_of(linework(before)))).geoms
                      if sides.intersects(point)]
            yield from (f"{one} has left the box" for one in layer if one.after and
                        box(*lock).covers(one.before.convex_hull) and not outcome.has_small_part(one) and
                        not box(*lock).buffer(slack).covers(one.after.convex_hull))
        drawn = linework(after)
        if any(not drawn or drawn.distance(point) > slack for point in locked):
            yield f"a locked point of {name} has moved"


def outline(outcome, layer):
    """The middle of each side of a polygon that is too far from the layer's other polygons to be welded."""
    polygons = [one for one in layer if one.before.area]
    for one in polygons:
        others = linework(other.before for other in polygons if other is not one)
        reach = outcome.units(2 * outcome.weld(one) + HAIR)
        for path in paths_of(one.before) if one.before.is_valid else []:
            sides = (LineString(side) for side in zip(path, path[1:]))
            yield from (side.centroid for side in sides if not others or others.distance(side) > reach)


def vertices_are_kept(outcome):
    if "KEEP_VERTICES" not in outcome.job.options or outcome.job.options.get("SNAP") or outcome.cell:
        return
    known = {tuple(point) for one in outcome.features for path in paths_of(one.before) for point in path}
    for one in outcome.features:
        if one.layer in outcome.job.true_curves:
            continue
        if one.after and not known.issuperset(tuple(point) for path in paths_of(one.after) for point in path):
            yield f"{one} has a new vertex"


def areas_are_kept(outcome):
    for one in outcome.features:
        if "KEEP_AREA" not in one.rules or not one.is_sound or {"MIN_SIZE", "MIN_WIDTH"} & one.rules.keys():
            continue
        if one.is_land_cover:
            continue
        rings = sum(Polygon(path).area for path in paths_of(one.before)) if one.before.area else 0
        moved = outcome.units(outcome.weld(one) + HAIR) + outcome.margin
        if abs(one.after.area - one.before.area) > 0.001 * rings + moved * one.before.length:
            yield f"the area of {one} has changed"


def coordinates_are_on_the_grid(outcome):
    cell = Decimal(repr(float(outcome.cell)))
    for one in outcome.features:
        values = np.concatenate(paths_of(one.after)).ravel().tolist() if cell and one.after else []
        if any(Decimal(repr(value)) % cell for value in values):
            yield f"{one} is off the grid"


CHECKS = [nothing_is_lost, the_tolerance_holds, shapes_stay_valid, relations_stay,
          thinned_roads_stay_connected, thinned_towns_are_apart, states_stay_on_their_counties, locks_hold,
          vertices_are_kept, areas_are_kept, coordinates_are_on_the_grid]


def breaches(job, results):
    groups = [list(job.layers)] if job.options.get("TOPOLOGY") == "MAP" else [[name] for name in job.layers]
    outcomes = [Outcome(job, results, names) for names in groups]
    return [breach for outcome in outcomes for check in CHECKS for breach in check(outcome)]
