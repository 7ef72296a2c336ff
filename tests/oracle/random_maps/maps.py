"""Small maps with the flaws of real data. All are drawn in metres, in a square from 0 to SIDE."""
import numpy as np
from shapely.affinity import rotate, translate
from shapely.geometry import LineString, MultiLineString, MultiPolygon, Point, Polygon, box
from shapely.ops import polygonize, unary_union

SIDE = 1000


def parts_of(shape):
    return [part for part in getattr(shape, "geoms", [shape]) if not part.is_empty]


def paths_of(shape):
    """The coordinates of each point, line and ring."""
    paths = []
    for part in parts_of(shape):
        paths += [part.exterior, *part.interiors] if part.geom_type == "Polygon" else [part]
    return [np.array(path.coords) for path in paths]


def redrawn(shape, change):
    """The shape with `change` applied to the coordinates of each path. A ring stays closed."""
    if shape.geom_type.startswith("Multi"):
        return type(shape)([redrawn(part, change) for part in shape.geoms])
    paths = [change(path) for path in paths_of(shape)]
    if shape.geom_type == "Polygon":
        rings = [np.vstack([path[:-1], path[:1]]) for path in paths]
        return Polygon(rings[0], rings[1:])
    return LineString(paths[0]) if shape.geom_type == "LineString" else Point(paths[0][0])


def pick(random, choices):
    return choices[random.integers(len(choices))]


def anywhere(random):
    return random.uniform(0.1 * SIDE, 0.9 * SIDE, 2)


def winding(random, start, end):
    """A line between two points, with bends of many sizes and now and then a narrow inlet."""
    count = pick(random, [2, 6, 20, 40])
    length = np.hypot(*(end - start))
    sideways = np.cumsum(random.normal(0, 0.02, count))
    sideways += (random.random(count) < 0.1) * random.normal(0, 0.1, count)
    sideways -= np.linspace(sideways[0], sideways[-1], count)
    along = np.sort([0, 1, *random.random(count - 2)])
    across = (end - start)[::-1] * [-1, 1] * min(1, 600 / max(length, 1))
    return np.vstack([start, (start + np.outer(along, end - start) + np.outer(sideways, across))[1:-1], end])


def blob(random, centre, radius):
    count = pick(random, [4, 9, 30])
    angles = (np.arange(count) + random.uniform(0, 0.9, count)) * 2 * np.pi / count
    radii = radius * random.uniform(pick(random, [0.3, 0.9]), 1, count)
    return Polygon(centre + radii[:, None] * np.column_stack([np.cos(angles), np.sin(angles)]))


def some_vertex(random, layers):
    shapes = [shape for layer in layers.values() for shape in layer]
    return pick(random, pick(random, paths_of(pick(random, shapes)))) if shapes else anywhere(random)


def counties(random, layers):
    """A coverage with enclaves, and with small members where its borders nearly meet."""
    land = pick(random, [box(0, 0, SIDE, SIDE), blob(random, np.array([SIDE, SIDE]) / 2, SIDE / 2)])
    borders = [land.exterior]
    for _ in range(random.integers(1, 4)):
        ends = np.column_stack([[-50, SIDE + 50], anywhere(random)])
        borders.append(LineString(winding(random, *ends[:, ::pick(random, [1, -1])])))
    for _ in range(random.integers(4)):
        centre = pick(random, [anywhere(random), pick(random, np.array(pick(random, borders).coords))])
        borders.append(blob(random, centre, pick(random, [5, 20, 60])).exterior)
    faces = [face for face in polygonize(unary_union(borders)) if land.contains(face.representative_point())]
    return [face for face in faces if random.random() < 0.93] or faces


def states(random, layers):
    """Unions of the counties, some of them in several parts."""
    members = layers.get("counties", [])
    owners = random.integers(3, size=len(members))
    return [unary_union([member for member, owner in zip(members, owners) if owner == state])
            for state in sorted(set(owners))]


def cells(random, layers):
    """The outlines of a raster's classes, which touch at corners."""
    size, classes = pick(random, [8, 30]), random.integers(3, size=(5, 5))
    corner = np.round(anywhere(random) * 0.8)
    patches = [unary_union([box(*corner + size * cell, *corner + size * (cell + 1))
                            for cell in np.argwhere(classes == value)]) for value in range(3)]
    return [part for patch in patches for part in parts_of(patch)]


def houses(random, layers):
    """A terrace at any angle, whose walls meet in the middle of each other."""
    walls = np.cumsum(random.uniform(5, 60, 5))
    terrace = [box(left, 0, right, random.uniform(10, 80)) for left, right in zip(walls, walls[1:])]
    angle, place = pick(random, [0, random.uniform(0, 90)]), anywhere(random) * 0.7
    return [translate(rotate(house, angle, (0, 0)), *place) for house in terrace]


def lakes(random, layers):
    """Polygons that ignore the rest of the map: one with an island in its hole, and a scatter of ponds."""
    centre = anywhere(random)
    hole = blob(random, centre, 40)
    ponds = unary_union([blob(random, anywhere(random), pick(random, [3, 15, 90])) for _ in range(3)])
    return [blob(random, centre, 150).difference(hole), blob(random, centre, pick(random, [4, 12])), ponds]


def roads(random, layers):
    """Lines that join, cross, follow a border, come in short pieces, and close on themselves."""
    lines = []
    for _ in range(random.integers(2, 6)):
        start = some_vertex(random, pick(random, [layers, {"roads": lines}, {}]))
        path = winding(random, start, start + random.normal(0, pick(random, [15, 300]), 2))
        cuts = sorted({0, len(path) - 1, *random.integers(len(path), size=pick(random, [0, 0, 4]))})
        pieces = [LineString(path[first:last + 1]) for first, last in zip(cuts, cuts[1:])]
        lines += pick(random, [pieces, [MultiLineString(pieces)]])
    if "counties" in layers:
        border = paths_of(pick(random, layers["counties"]))[0]
        lines.append(LineString(border[:random.integers(2, len(border) + 1)]))
    return lines


def towns(random, layers):
    """Points on vertices, beside them, and far from them."""
    return [Point(some_vertex(random, layers) + random.normal(0, pick(random, [0, 0.01, 3, 50]), 2))
            for _ in range(6)]


# Each kind of layer, with the share of maps that have it. A layer may build on those above it.
LAYERS = [(counties, 0.8), (states, 0.4), (cells, 0.15), (houses, 0.15), (lakes, 0.25), (roads, 0.5),
          (towns, 0.3)]


def jittered(random, shape):
    noise = pick(random, [1e-9, 1e-3, 0.1, 1])
    return [redrawn(shape, lambda path: path + random.uniform(-noise, noise, path.shape))]


def shifted(random, shape):
    return [translate(shape, *random.normal(0, pick(random, [1e-3, 0.3, 10]), 2))]


def rounded(random, shape):
    return [redrawn(shape, lambda path: path.round(2))]


def with_midpoints(random, shape):
    """Rounding leaves them a hair off the neighbour's border."""
    return [redrawn(shape, lambda path: np.insert(path, range(1, len(path)), (path[1:] + path[:-1]) / 2, 0))]


def with_repeated_vertices(random, shape):
    if shape.geom_type == "Point":
        return [shape]
    return [redrawn(shape, lambda path: np.repeat(path, random.integers(1, 3, len(path)), axis=0))]


def reversed_copy(random, shape):
    return [shape, redrawn(shape, lambda path: path[::-1])]


def with_a_stray_part(random, shape):
    """It may fall on the rest, which makes the shape invalid."""
    if not shape.area:
        return [shape]
    return [MultiPolygon([*parts_of(shape), blob(random, anywhere(random), 10)])]


# Each flaw gives the shapes that take the place of a sound one.
FLAWS = [jittered, shifted, rounded, with_midpoints, with_repeated_vertices, reversed_copy, with_a_stray_part]


def draw_map(random):
    """The shapes of each layer, by its name."""
    layers = {}
    while not layers:
        for draw, share in LAYERS:
            if random.random() < share and (shapes := draw(random, layers)):
                layers[draw.__name__] = [shape for shape in shapes if not shape.is_empty]
    flaws, share = [pick(random, FLAWS) for _ in range(2)], pick(random, [0, 0.2, 0.9])
    for name, shapes in layers.items():
        layers[name] = []
        for shape in shapes:
            layers[name] += pick(random, flaws)(random, shape) if random.random() < share else [shape]
    return layers
