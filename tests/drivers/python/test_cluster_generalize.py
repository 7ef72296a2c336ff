"""hyperline.cluster.generalize, on two worker processes on loopback."""
import os
import resource
import signal
from pathlib import Path

import pytest
from distributed import Client
from osgeo import gdal, ogr

import hyperline
from hyperline import cluster
from support import COUNTIES, SAMPLES, features, line, ogr2ogr, wander, write

pytestmark = pytest.mark.filterwarnings("ignore::hyperline.Note")


@pytest.fixture(scope="module")
def client():
    with Client(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as started:
        yield started


def rivers(name="rivers.gpkg", count=30):
    lines = [line(wander(seed, 200, start=(150 * (seed % 6), 150 * (seed // 6)))) for seed in range(count)]
    return write(name, lines, name=[f"river {seed}" for seed in range(count)])


def rows(source, layer=0, **options):
    return [(feature.items(), feature.geometry() and bytes(feature.geometry().ExportToIsoWkb()))
            for feature in features(source, layer, **options)]


def ids(source, layer=0, **options):
    return [feature.GetFID() for feature in features(source, layer, **options)]


SMALL_CELLS = dict(tolerance=1, max_memory="256KB", progress=False)


def in_one_process(source):
    return rows(f"GENERALIZE:{source}", TOLERANCE=1, MAX_MEMORY="256KB")


@pytest.mark.parametrize("name", ["a.gpkg", "a.shp", "a.fgb", "a.geojson"])
def test_the_workers_read_and_write_what_one_process_gives(client, name):
    ogr2ogr(name, rivers())
    if name.endswith((".gpkg", ".shp")):
        dataset = gdal.OpenEx(name, gdal.OF_UPDATE, open_options=["AUTO_REPACK=NO"] * name.endswith(".shp"))
        for number in 3, 7, 8, 15, 29:
            dataset.GetLayer(0).DeleteFeature(number)
        del dataset
    with pytest.warns(hyperline.Note, match="MAX_MEMORY=256KB gives the same again"):
        cluster.generalize(name, "out/", scheduler=client, **SMALL_CELLS)
    assert len(list(Path("out").glob("part-*.gpkg"))) > 1 and not Path("out.parts").exists()
    assert rows("out/index.vrt") == in_one_process(name)
    assert ids("out/index.vrt") == ids(name)


def test_one_file_equals_a_single_runs_though_a_worker_is_killed(client):
    before, shares = set(client.run(os.getpid).values()), []

    def kill_one(done, total):
        shares.append(done / total)
        if done == 20:
            os.kill(min(before), signal.SIGKILL)

    cluster.generalize(COUNTIES, "out.gpkg", scheduler=client.scheduler.address, tolerance="2km",
                       max_memory="2MB", progress=kill_one)
    assert rows("out.gpkg") == rows(f"GENERALIZE:{COUNTIES}", TOLERANCE="2km", MAX_MEMORY="2MB")
    assert os.listdir() == ["out.gpkg"]
    assert shares[-1] == 1 > max(shares[:-1]) and shares[len(shares) // 2] > shares[0]
    client.wait_for_workers(2)
    assert len(before & set(client.run(os.getpid).values())) == 1


def test_a_map_keeps_its_layers_and_their_own_options(client):
    source = SAMPLES / "suburb.gpkg"
    options = dict(SCALE=25000, TOPOLOGY="MAP", MAX_MEMORY="1MB", FOR_buildings="THEME=BUILDINGS")
    with pytest.warns(hyperline.Note, match="features fewer"):
        cluster.generalize(source, "town", scheduler=client, scale=25000, topology="map", max_memory="1MB",
                           for_buildings=dict(theme="buildings"))
    for layer in "buildings", "roads":
        assert rows("town/index.vrt", layer) == rows(f"GENERALIZE:{source}", layer, **options)


def test_it_resumes_wherever_it_is_interrupted(client):
    source, firsts = rivers(), []
    while not Path("out/index.vrt").exists():
        seen = []

        def interrupt(done, total):
            seen.append(done)
            if len(seen) == 7 and done < total:
                raise KeyboardInterrupt

        try:
            cluster.generalize(source, "out/", scheduler=client, **dict(SMALL_CELLS, progress=interrupt))
        except KeyboardInterrupt:
            assert not Path("out").exists()
        firsts.append(seen[0])
    assert len(firsts) > 3 and firsts == list(range(1, 7 * len(firsts), 7))
    assert rows("out/index.vrt") == in_one_process(source)


def test_a_changed_source_is_not_mixed_with_what_was_done_before(client):
    def interrupt(done, _):
        if done == 9:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        cluster.generalize(rivers(), "out.gpkg", scheduler=client, **dict(SMALL_CELLS, progress=interrupt))
    os.replace(rivers("new.gpkg", 25), "rivers.gpkg")
    cluster.generalize("rivers.gpkg", "out.gpkg", scheduler=client, **SMALL_CELLS)
    assert rows("out.gpkg") == in_one_process("rivers.gpkg")
    assert sorted(os.listdir()) == ["out.gpkg", "rivers.gpkg"]


def test_new_parts_replace_the_old_and_nothing_else(client):
    Path("out").mkdir()
    for name in "part-00077.gpkg", "notes.txt":
        Path("out", name).write_text("old")
    cluster.generalize(rivers(), "out/", scheduler=client, tolerance=1, format="FlatGeobuf",
                       spatial_index=False)
    assert sorted(os.listdir("out")) == ["index.vrt", "notes.txt", "part-00000.fgb"]
    assert rows("out/index.vrt") == rows("GENERALIZE:rivers.gpkg", TOLERANCE=1)


def test_layers_that_cells_cannot_do_are_still_written(client):
    dataset = ogr.Open(rivers(), update=True)
    table = dataset.CreateLayer("table", geom_type=ogr.wkbNone)
    table.CreateFeature(ogr.Feature(table.GetLayerDefn()))
    dataset.CreateLayer("empty", geom_type=ogr.wkbLineString)
    del table, dataset
    with pytest.warns(hyperline.Note, match="layer rivers.*one process"):
        cluster.generalize("rivers.gpkg", "out/", scheduler=client, tolerance=1,
                           for_rivers=dict(topology="self"))
    assert rows("out/index.vrt", "rivers") == rows("GENERALIZE:rivers.gpkg", TOLERANCE=1, TOPOLOGY="SELF")
    assert [len(rows("out/index.vrt", name)) for name in ("table", "empty")] == [1, 0]


def test_a_full_disk_is_an_error_after_which_the_job_goes_on(client):
    source = rivers()
    Path("out.gpkg").write_text("old")
    client.run(resource.setrlimit, resource.RLIMIT_FSIZE, (20_000, resource.RLIM_INFINITY))
    try:
        with pytest.raises(hyperline.Error, match="cannot write a temporary file in .*out.gpkg.parts"):
            cluster.generalize(source, "out.gpkg", scheduler=client, **SMALL_CELLS)
    finally:
        client.run(resource.setrlimit, resource.RLIMIT_FSIZE, (resource.RLIM_INFINITY,) * 2)
    assert Path("out.gpkg").read_text() == "old"
    cluster.generalize(source, "out.gpkg", scheduler=client, **SMALL_CELLS)
    assert rows("out.gpkg") == in_one_process(source)


@pytest.mark.parametrize("destination, options, words", [
    ("out/", {}, "needs TOLERANCE or SCALE"),
    ("out/", dict(tolerance=1, max_memory=500), "such as 500MB"),
    ("out/", dict(tolerence=1), "did you mean tolerance"),
    ("out/", dict(tolerance=1, format="HPK"), "each part by itself"),
    ("rivers.gpkg/", dict(tolerance=1), "not a folder"),
    ("no/out.gpkg", dict(tolerance=1), "cannot make the work folder"),
])
def test_bad_options_fail_before_any_work(destination, options, words):
    with pytest.raises(hyperline.Error, match=words):
        cluster.generalize(rivers(), destination, **options)
    assert os.listdir() == ["rivers.gpkg"]
