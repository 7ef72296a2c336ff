"""MIN_SPACING on points, and THEME=PLACES."""
import numpy as np
import pytest
from scipy.spatial.distance import cdist

from oracle.measure import geocentric
from support import features, shapes, write


def staying(places, epsg=32616, ranks=None, **options):
    fields = {"rank": ranks} if ranks else {}
    source = write("a.gpkg", [f"POINT({x!r} {y!r})" for x, y in np.array(places, float).tolist()], epsg,
                   place=list(range(len(places))), **fields)
    options |= {"RANK_FIELD": "rank"} if ranks else {}
    return sorted(one["place"] for one in features(f"GENERALIZE:{source}", **options) if one.geometry())


def assert_thinned(distances, ranks, kept, spacing):
    """None that stay are too close, and each that went is too close to one of at least its rank."""
    gone = np.setdiff1d(range(len(ranks)), kept)
    assert len(gone) and (distances[np.ix_(kept, kept)] + spacing * np.eye(len(kept))).min() >= spacing
    rivals = (distances[np.ix_(gone, kept)] < spacing * 1.0001) & (ranks[kept] >= ranks[gone, None])
    assert rivals.any(axis=1).all()


def test_the_higher_rank_stays_and_so_does_a_place_alone():
    random = np.random.default_rng(1)
    places, ranks = np.vstack([random.normal(0, 8000, (400, 2)), [90_000, 0]]), random.integers(1, 50, 401)
    ranks[-1] = 0
    kept = staying(places, ranks=ranks.tolist(), SCALE=1_000_000, THEME="PLACES")
    assert_thinned(cdist(places, places), ranks, kept, 5000)
    assert kept[-1] == 400


@pytest.mark.parametrize("centre, spread", [((180, 0), (1, 1)), ((10, 60), (2, 1)), ((0, 89.5), (180, 0.5))])
def test_the_spacing_holds_across_180_degrees_and_round_a_pole(centre, spread):
    random = np.random.default_rng(2)
    places, ranks = centre + random.uniform(-1, 1, (150, 2)) * spread, random.permutation(150)
    places[:, 0] = (places[:, 0] + 180) % 360 - 180
    kept = staying(places, 4326, ranks.tolist(), TOLERANCE="1m", MIN_SPACING="30km")
    assert_thinned(cdist(geocentric(places), geocentric(places)), ranks, kept, 29_999.9)


def test_a_locked_place_stays_before_a_higher_one():
    assert staying([(0, 50), (10, 50)], ranks=[1, 2], TOLERANCE=1, MIN_SPACING=30, LOCK="0/0/100/100") == [0]


def test_the_points_of_one_feature_are_thinned_one_by_one():
    write("a.gpkg", ["MULTIPOINT Z (0 0 1,5 0 2,100 0 3)", "POLYGON((-9 -9,9 -9,9 9,-9 9,-9 -9))"])
    places, square = shapes("GENERALIZE:TOLERANCE=1,MIN_SPACING=30:a.gpkg")
    assert [one.z for one in places.geoms] == [1, 3] and square.area > 280
