"""Layers with rules of their own, columns that shape the result, and what is left out."""
import warnings

import geopandas
import pytest
from shapely.geometry import LineString, box

import hyperline
from support import shapes, wander

pytestmark = pytest.mark.filterwarnings("ignore::hyperline.Note")


@pytest.fixture
def layers():
    fields = geopandas.GeoDataFrame(dict(crop=["rye", "oats", "flax"]), index=["big", "tiny", "alone"],
                                    crs=32616,
                                    geometry=[box(0, 0, 100, 100), box(100, 0, 103, 3), box(200, 0, 202, 2)])
    paths = geopandas.GeoDataFrame(dict(within=["5m", None, "0"]), crs=32616,
                                   geometry=[LineString(wander(n, 300, start=(0, 900 * n)))
                                             for n in (1, 2, 3)])
    return hyperline.Map(fields=fields, paths=paths)


def test_each_layer_has_its_own_rules_as_in_the_driver(layers):
    for name, frame in layers.items():
        frame.to_file("a.gpkg", layer=name, index=False)
    keywords = dict(tolerance="1m", tolerance_field="within", for_fields=dict(min_size="10m"))
    hyperline.convert("GENERALIZE:a.gpkg", "b.gpkg", topology="map", **keywords)
    for name, frame in layers.generalize(**keywords).items():
        assert frame.index.equals(layers[name].index)
        assert [one.wkb for one in frame.geometry.dropna()] == [one.wkb for one in shapes("b.gpkg", name)]


def test_omitted_rows_come_with_their_rule_and_their_taker(layers):
    gone = layers["fields"].hyperline.generalize("1m", min_size="10m", output="omitted")
    assert gone.drop(columns="geometry").to_dict("index") == dict(
        tiny=dict(crop="oats", rule="MIN_SIZE", taken_by="big"),
        alone=dict(crop="flax", rule="MIN_SIZE", taken_by=None))
    assert gone.geometry["tiny"].equals(box(100, 0, 103, 3))
    both = hyperline.generalize(dict(reversed(layers.items())), 1, min_size=10, output="omitted")
    assert both == dict(paths=[], fields=[(1, "MIN_SIZE", 0, "fields"), (2, "MIN_SIZE", None, None)])
    assert layers.generalize(1, min_size=10, output="omitted")["paths"].empty


@pytest.mark.parametrize("keywords,words", [
    (dict(class_field="corp"), "class_field=corp is not a column; the columns are crop"),
    (dict(for_paths=dict(rank_field="crop")), "layer paths: rank_field=crop"),
    (dict(for_path=dict(min_size=1)), "the layers are 'fields' and 'paths'"),
    (dict(for_paths=dict(min_sise=1)), "min_sise for layer 'paths'; did you mean min_size"),
    (dict(for_paths=dict(min_size="wide")), "layer paths: MIN_SIZE=wide"),
    (dict(tolerance_field="crop"), "layer fields: 'rye' is not a length"),
    (dict(output="gone"), "'omitted'"),
])
def test_a_mistake_is_named_with_its_layer(layers, keywords, words):
    with pytest.raises(hyperline.Error, match=words):
        layers.generalize("1m", **keywords)


def test_a_keyword_with_no_effect_on_any_layer_draws_a_note(layers):
    with warnings.catch_warnings():
        warnings.simplefilter("error", hyperline.Note)
        layers.generalize(1, keep_area=True)
    for job, words in [(lambda: layers["paths"].hyperline.generalize(1, keep_area=True), "keep_area= has no"),
                       (lambda: layers.generalize(1, corner_angle=9), "corner_angle= has no effect without"),
                       (lambda: layers.smooth(fair_passes=9), "fair_passes= has no"),
                       (lambda: layers.to_file("a.hpk", tolerance=1, scale=9), "scale= has no"),
                       (lambda: layers.generalize("0.3mm", scale=50000, min_size="1mm"), "TOLERANCE")]:
        with pytest.warns(hyperline.Note, match=words):
            job()


def test_smoothing_takes_rules_for_a_layer_and_offsets_from_a_column():
    lines = geopandas.GeoDataFrame(dict(side=[2, None]),
                                   geometry=[LineString([(0, y), (9, y)]) for y in (0, 50)])
    bend = geopandas.GeoSeries([LineString([(0, 20), (5, 25), (9, 20)])])
    made = hyperline.Map(lines=lines, bend=bend).smooth(offset_field="side", for_bend=dict(divisions=3))
    assert list(made["lines"].centroid.y) == [2, 50] and len(made["bend"][0].coords) == 7
    assert hyperline.generalize({}, 1) == {}
