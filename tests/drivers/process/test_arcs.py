"""GENERALIZE's ARCS=YES, judged by its true arcs."""
import itertools

import numpy as np
import pytest
from osgeo import gdal, ogr
from scipy.spatial import cKDTree
from shapely.geometry import LineString, Point, Polygon, box
from shapely.ops import polygonize, unary_union

import hyperline
from oracle.decoders import sweep_between, turned
from support import DEM, features, line, ogr2ogr, polygon, refused, write


def arc_points(start, middle, end):
    """Within a ten-thousandth of the arc, and the same from either end."""
    if tuple(end) < tuple(start):
        return [end, *arc_points(end, middle, start)][-2::-1]
    to_middle, to_end = middle - start, end - start
    centre = start + np.linalg.solve([to_middle, to_end], [to_middle @ to_middle / 2, to_end @ to_end / 2])
    sweep = sweep_between(start, end, centre, np.cross(to_middle, to_end) > 0)
    return [*turned(start, centre, sweep)[:-1], end]


def curve_points(curve):
    found = [np.array(curve.GetGeometryRef(0).GetPoint_2D(0))]
    for run in curve:
        given = np.array(run.GetPoints())[:, :2]
        if run.GetGeometryName() == "LINESTRING":
            found.extend(given[1:])
        for i in range(2, len(given) if run.GetGeometryName() == "CIRCULARSTRING" else 0, 2):
            found.extend(arc_points(*given[i - 2:i + 1]))
    return found


def true_shape(geometry):
    if geometry.GetGeometryName() == "POINT":
        return Point(geometry.GetPoint_2D())
    if geometry.GetGeometryName() == "COMPOUNDCURVE":
        return LineString(curve_points(geometry))
    shell, *holes = map(curve_points, geometry)
    return Polygon(shell, holes)


def generalized(shapes, options, epsg=32616):
    source = write("in.gpkg", [getattr(shape, "wkt", shape) for shape in shapes], epsg)
    return [feature.geometry().Clone() for feature in features(f"GENERALIZE:ARCS=YES,{options}:{source}")]


def ring(radius, count=200, centre=(0, 0)):
    angles = np.linspace(0, 2 * np.pi, count, endpoint=False)
    return centre + (radius * np.array([np.cos(angles), np.sin(angles)])).T


def samples(shape):
    """Every 0.05 along a shape's lines, and at their vertices."""
    found = []
    for each in [shape.exterior, *shape.interiors] if shape.geom_type == "Polygon" else [shape]:
        vertices = np.array(each.coords)
        passed = np.cumsum([0, *np.hypot(*np.diff(vertices, axis=0).T)])
        steps = np.append(np.arange(0, passed[-1], 0.05), passed)
        found.append(np.column_stack([np.interp(steps, passed, axis) for axis in vertices.T]))
    return np.concatenate(found)


def test_layers_and_features_get_the_curve_types_and_true_arcs_come_back():
    kerb = "COMPOUNDCURVE((0 0,100 0),CIRCULARSTRING(100 0,150 50,100 100),(100 100,0 100))"
    source = write("in.gpkg", [kerb])
    ogr2ogr("lines.gpkg", source, "-nlt", "MULTICURVE")
    messages = ogr2ogr("out.gpkg", "GENERALIZE:lines.gpkg", "-oo", "TOLERANCE=1", "-oo", "ARCS=YES")
    assert "linearized" not in messages
    result = ogr.Open("out.gpkg")
    assert result.GetLayer(0).GetGeomType() == ogr.wkbMultiCurve
    [feature] = features("out.gpkg")
    runs = list(feature.geometry().GetGeometryRef(0))
    assert [run.GetGeometryName() for run in runs] == ["LINESTRING", "CIRCULARSTRING", "LINESTRING"]
    assert np.allclose(runs[1].GetPoints(), [(100, 0), (150, 50), (100, 100)], atol=1e-6, rtol=0)


@pytest.mark.parametrize("topology", ["YES", "SELF", "NO"])
def test_a_ring_keeps_its_heights(topology):
    level = polygon(np.column_stack([ring(50), np.full(200, 7)]))
    [result] = generalized([level], f"TOLERANCE=1,TOPOLOGY={topology}")
    assert result.GetGeometryType() == ogr.wkbCurvePolygonZ
    assert true_shape(result).area == pytest.approx(2500 * np.pi, 1e-5)
    assert [z for *_, z in result.GetGeometryRef(0).GetGeometryRef(0).GetPoints()] == [7] * 5


def test_a_point_between_a_chord_and_its_arc_stays_outside():
    """It is outside the source and any chords, and inside the circle through the source's vertices."""
    well = Point(99.9 * np.cos(np.pi / 32), 99.9 * np.sin(np.pi / 32))
    field, _ = map(true_shape, generalized([polygon(ring(100, 32)), well], "TOLERANCE=20"))
    assert not field.contains(well) and len(field.exterior.coords) > 100


def test_an_arc_stays_inside_the_lock_box_and_the_world():
    points = ring(10, 32)
    turned_points = points @ np.array([[np.cos(0.098), np.sin(0.098)], [-np.sin(0.098), np.cos(0.098)]])
    [locked] = generalized([polygon(turned_points)], "TOLERANCE=2,LOCK=-20/-20/20/9.99")
    assert true_shape(locked).bounds[3] <= 9.99
    gdal.Unlink("in.gpkg")
    [island] = generalized([polygon(turned_points + [170.02, 0])], "TOLERANCE=2deg", 4326)
    assert island.HasCurveGeometry(True) and true_shape(island).bounds[2] <= 180


def random_map(seed):
    """A coverage with winding borders, close rings, lines that cross, and points near the borders."""
    random = np.random.default_rng(seed)
    along = np.linspace(-5, 105, random.integers(30, 300))

    def wave():
        swings = [random.uniform(0, 12 / k) * np.sin(along * k / 25 + random.uniform(0, 6))
                  for k in (1, 3, 8)]
        across = random.uniform(10, 90) + sum(swings)
        return np.column_stack([along, across][::random.choice([1, -1])])

    borders = unary_union([box(0, 0, 100, 100).exterior, *(LineString(wave()) for _ in range(3))])
    radii = 20 + 4 * np.sin(3 * np.linspace(0, 2 * np.pi, 90, endpoint=False) + seed)
    shapes = list(polygonize(borders))
    shapes += [Polygon(ring(radii - i * random.uniform(0.1, 0.12), 90, (140, 50))) for i in range(3)]
    shapes += [LineString(wave() + [0, 130]) for _ in range(3)]
    edges = [shapes[i].boundary for i in random.integers(0, len(shapes) - 3, 25)]
    near = [edge.interpolate(random.uniform(), normalized=True).coords[0] for edge in edges]
    return shapes + [Point(p + random.normal(0, 0.03, 2)) for p in near]


@pytest.mark.parametrize("seed", range(8))
def test_random_maps_keep_their_tolerance_and_topology_against_the_true_arcs(seed):
    before, tolerance = random_map(seed), [0.3, 1, 3, 6][seed % 4]
    results = generalized(before, f"TOLERANCE={tolerance},SNAP=0")
    after = list(map(true_shape, results))
    assert sum(result.HasCurveGeometry(True) for result in results) > 5
    for old, new in zip(before, after, strict=True):
        assert new.is_valid and new.is_simple
        if old.geom_type != "Point":
            a, b = samples(old), samples(new)
            farthest = max(cKDTree(a).query(b)[0].max(), cKDTree(b).query(a)[0].max())
            assert farthest <= np.hypot(tolerance, 0.025)
    for i, k in itertools.combinations(range(len(before)), 2):
        assert after[i].relate(after[k]) == before[i].relate(before[k]), (i, k)


def test_arcs_take_fewer_pieces_on_contours():
    gdal.Translate("hill.tif", str(DEM), srcWin=[100, 100, 40, 40])
    counts = []
    for word in "YES", "NO":
        results = features(f"GENERALIZE:TOLERANCE=2.5m,ARCS={word}:CONTOUR:INTERVAL=20:hill.tif")
        runs = [run for each in results for run in (each.geometry() if word == "YES" else [each.geometry()])]
        counts.append(sum((run.GetPointCount() - 1) / (2 if run.HasCurveGeometry() else 1) for run in runs))
    assert counts[0] < 0.75 * counts[1]


@pytest.mark.parametrize("option", ["KEEP_AREA=YES", "SMOOTH=AKIMA", "MIN_AREA=1ha"])
def test_what_needs_straight_segments_is_refused(option):
    source = write("in.gpkg", [polygon(ring(90)), line([(0, 0), (1, 1)])])
    said = refused("out.gpkg", f"GENERALIZE:TOLERANCE=1,ARCS=YES,{option}:{source}")
    assert f"{option.split('=')[0]} works on straight segments" in said


def test_python_does_not_pass_chords_off_as_arcs():
    with pytest.raises(hyperline.Error, match="hyperline.convert"):
        hyperline.generalize(ring(9), 1, arcs=True)
