"""hyperline.cluster.generalize, on two worker processes on loopback."""
import os
import resource
import shutil
import signal
import zipfile
from pathlib import Path

import pytest
from distributed import Client
from osgeo import gdal, ogr

import hyperline
from hyperline import _sources, cluster
from hyperline._tasks import local_cluster
from support import COUNTIES, SAMPLES, features, line, ogr2ogr, wait_until_idle, wander, write

pytestmark = pytest.mark.filterwarnings("ignore::hyperline.Note")


@pytest.fixture(scope="module")
def client():
    with local_cluster(2) as place, Client(place) as started:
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
    assert shares[-1] == 1 > max(shares[:-1]) and shares == sorted(shares)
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
    wait_until_idle(client)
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


def test_parts_keep_a_field_named_fid_and_the_order_of_falling_ids(client):
    rows_with_ids = [f'{{"type": "Feature", "id": {90 - n}, "properties": {{"n": {n}}}, '
                     f'"geometry": {{"type": "Point", "coordinates": [{n}, 0]}}}}' for n in range(5)]
    Path("falling.geojsonl").write_text("\n".join(rows_with_ids))
    cluster.generalize("falling.geojsonl", "falling/", scheduler=client, tolerance="1m")
    assert [feature["n"] for feature in features("falling/index.vrt")] == list(range(5))
    ogr2ogr("a.shp", rivers(count=3), "-dialect", "OGRSQL", "-sql",
            "SELECT 5000 + 7 * FID AS fid FROM rivers")
    cluster.generalize("a.shp", "out/", scheduler=client, tolerance=1)
    found = [(one.GetFID(), one["fid"]) for one in features("out/index.vrt")]
    assert found == [(0, 5007), (1, 5014), (2, 5021)]


def test_a_part_has_only_its_own_layer(client):
    sources = [rivers("a.gpkg", 4), rivers("b.gpkg", 6)]
    Path("two.vrt").write_text("<OGRVRTDataSource>" + "".join(
        f'<OGRVRTLayer name="roads"><SrcDataSource relativeToVRT="1">{name}</SrcDataSource>'
        f"<SrcLayer>{name[0]}</SrcLayer></OGRVRTLayer>" for name in sources) + "</OGRVRTDataSource>")
    cluster.generalize("two.vrt", "out/", scheduler=client, tolerance=1)
    assert [len(rows("out/index.vrt", layer)) for layer in (0, 1)] == [4, 6]
    ogr2ogr("-update", "a.gpkg", "b.gpkg")
    with pytest.raises(hyperline.Error, match="1 of 2 tasks failed"):
        cluster.generalize("a.gpkg", "out/", scheduler=client, tolerance=1,
                           arguments=["-sql", "select * from b"])


def test_a_bad_word_for_the_output_costs_only_the_writing(client):
    source, seen = rivers(), []
    with pytest.raises(hyperline.Error, match="(?s)SRS.*calling again only writes"):
        cluster.generalize(source, "out/", scheduler=client, arguments="-t_srs EPSG:0", **SMALL_CELLS)
    cluster.generalize(source, "out/", scheduler=client, format="ESRI Shapefile",
                       **dict(SMALL_CELLS, progress=lambda done, _: seen.append(done)))
    assert len(seen) == len(list(Path("out").glob("*.shp"))) + 1
    assert rows("out/index.vrt") == in_one_process(source)


def test_old_parts_stay_if_the_new_cannot_all_take_their_place(client, monkeypatch):
    cluster.generalize(rivers(), "out/", scheduler=client, tolerance=5)
    before, move = {file: file.read_bytes() for file in Path("out").iterdir()}, shutil.move

    def refuse_new_index(source, target):
        if source.parent.suffix == ".new" and source.name == "index.vrt":
            raise PermissionError("not allowed")
        move(source, target)

    monkeypatch.setattr(shutil, "move", refuse_new_index)
    with pytest.raises(hyperline.Error, match="cannot put the parts in"):
        cluster.generalize("rivers.gpkg", "out/", scheduler=client, tolerance=1)
    assert {file: file.read_bytes() for file in Path("out").iterdir()} == before


def test_a_change_inside_an_archive_is_noticed():
    stamps = []
    for count in 3, 9:
        with zipfile.ZipFile(f"{count}.zip", "w") as archive:
            archive.write(rivers(f"{count}.gpkg", 3 * count), "a.gpkg")
        os.replace(f"{count}.zip", "a.zip")
        stamps.append(_sources.stamp(f"GENERALIZE:/vsizip/{os.getcwd()}/a.zip/a.gpkg"))
    assert stamps[0] != stamps[1]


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
    ("rivers.gpkg", dict(tolerance=1), "its own source"),
    ("no/out.gpkg", dict(tolerance=1), "cannot make the work folder"),
])
def test_bad_options_fail_before_any_work(destination, options, words):
    with pytest.raises(hyperline.Error, match=words):
        cluster.generalize(rivers(), destination, **options)
    assert os.listdir() == ["rivers.gpkg"]
