"""hyperline.cluster, on two worker processes on loopback."""
import os
import shutil
import signal
import sys
from pathlib import Path

import numpy as np
import psutil
import pytest
from distributed import Client
from osgeo import gdal

import hyperline
from hyperline import _tasks, cluster
from hyperline._tasks import local_cluster
from support import DEM, EUROPE, features, ogr2ogr, points, polygon, raster, run, wait_until_idle, write

pytestmark = pytest.mark.filterwarnings("ignore::hyperline.Note")


@pytest.fixture(scope="module")
def client():
    with local_cluster(2) as place, Client(place) as started:
        yield started


def lines(source, **options):
    return sorted((feature["elev"], bool(feature["is_index"]), points(feature).tobytes())
                  for feature in features(source, **options))


def test_the_lines_equal_a_single_runs_though_a_worker_is_killed(client):
    gdal.BuildVRT(
        "mosaic.vrt",
        [gdal.Translate(f"{x}.tif", str(DEM), srcWin=[x, 0, 200, 344]) and f"{x}.tif" for x in (0, 200)])
    before = set(client.run(os.getpid).values())

    def kill_one(done, _):
        if done == 10:
            os.kill(min(before), signal.SIGKILL)

    cluster.contour("mosaic.vrt",
                    "out.gpkg",
                    scheduler=client.scheduler.address,
                    block=40,
                    interval=50,
                    progress=kill_one)
    assert lines("out.gpkg") == lines("CONTOUR:INTERVAL=50:mosaic.vrt")
    client.wait_for_workers(2)
    assert len(before & set(client.run(os.getpid).values())) == 1


def test_blocks_meet_with_the_options_that_reach_across_them(client):
    write("site.gpkg", [polygon([(-84.4, 36.5), (-84.1, 36.46), (-84.2, 36.72)])], epsg=4326)
    options = dict(interval=50, z_tolerance=4, edge="extend", boundary="site.gpkg", depressions=True)
    cluster.contour(DEM, "out.gpkg", scheduler=client, block=130, **options)
    single = {key.upper(): value for key, value in options.items()}
    assert lines("out.gpkg") == lines(f"CONTOUR:{DEM}", **single)
    hollows = [sum(own["depression"] for own in found)
               for found in (features("out.gpkg"), features(f"CONTOUR:{DEM}", **single))]
    assert hollows[0] == hollows[1] > 0


def test_a_folder_of_parts_has_each_line_whole_in_one_of_them(client):
    gdal.Translate("wide.tif", str(DEM), srcWin=[0, 0, 600, 344], noData=0)
    cluster.contour("wide.tif", "out/", scheduler=client, block=150, interval=100, with_z=True,
                    depressions=True)
    single = "CONTOUR:INTERVAL=100,3D=YES,DEPRESSIONS=YES:wide.tif"
    assert lines("out/index.vrt") == lines(single)
    hollows = [sum(own["depression"] for own in features(name)) for name in ("out/index.vrt", single)]
    assert hollows[0] == hollows[1] > 0
    assert len(list(Path("out").glob("part-*.gpkg"))) == 9 and sorted(os.listdir()) == ["out", "wide.tif"]


def test_parts_that_have_gone_since_an_interruption_are_written_again(client):
    def interrupt(done, _):
        if done == 12:
            raise KeyboardInterrupt

    options = dict(scheduler=client, block=150, interval=200, work_folder="work")
    with pytest.raises(KeyboardInterrupt):
        cluster.contour(DEM, "out/", progress=interrupt, **options)
    wait_until_idle(client)
    shutil.rmtree("out.parts")
    cluster.contour(DEM, "out/", **options)
    assert lines("out/index.vrt") == lines(f"CONTOUR:INTERVAL=200:{DEM}")


def test_a_folder_of_shapefiles_is_still_one_dataset(client):
    Path("out").mkdir()
    cluster.contour(DEM, "out/", scheduler=client, interval=200, format="ESRI Shapefile")
    assert Path("out/contour.shp").exists()


def test_it_resumes_after_an_interruption(client):
    heights = np.random.default_rng(1).integers(0, 9, (30, 40)).astype(float)
    heights[:14, :14] = np.nan
    source, counts = raster("a.tif", heights, (5, 0.6, 0.8, 9, 0.8, -0.6)), []

    def interrupt(done, _):
        if done == 7:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        cluster.contour(source, "out.gpkg", scheduler=client, block=8, progress=interrupt, with_z=True)
    assert not Path("out.gpkg").exists()
    cluster.contour(source,
                    "out.gpkg",
                    scheduler=client,
                    block=8,
                    progress=lambda done, _: counts.append(done),
                    with_z=True)
    assert counts[0] == 8 and sorted(os.listdir()) == ["a.tif", "out.gpkg"]
    assert lines("out.gpkg") == lines("CONTOUR:3D=YES:a.tif")


def test_many_files_convert_and_one_failure_stops_no_other(client):
    Path("late.fgb").write_text("not yet")
    pairs = [("late.fgb", "0.hpk"), (EUROPE, "1.hpk"), (f"GENERALIZE:SCALE=9e7:{EUROPE}", "2.hpk")]
    with pytest.raises(hyperline.Error, match="1 of 3 tasks failed:\n.*late.fgb"):
        cluster.convert(pairs, scheduler=client, effort="fast")
    made = Path("1.hpk").stat().st_mtime_ns
    Path("late.fgb").write_bytes(EUROPE.read_bytes())
    with pytest.warns(hyperline.Note, match="invalid"):
        cluster.convert(pairs, scheduler=client, effort="fast")
    assert Path("1.hpk").stat().st_mtime_ns == made and len(features("0.hpk")) == len(features("2.hpk")) > 9


def test_bad_options_fail_before_any_work():
    for key, value, words in (("interval", 0, "not valid"), ("output", "bands", "bands"),
                              ("intreval", 5, "unknown option")):
        with pytest.raises(hyperline.Error, match=words):
            cluster.contour(DEM, "out.gpkg", **{key: value})
    assert not os.listdir()


def test_a_file_is_redone_when_any_part_of_its_source_has_changed(client):
    ogr2ogr("a.shp", EUROPE)
    pairs = [("GENERALIZE:SCALE=9e7:a.shp", "a.gpkg"), ("missing.fgb", "b.gpkg")]
    for name in "Norway", "Norge!":
        Path("a.dbf").write_bytes(Path("a.dbf").read_bytes().replace(b"Norway", name.encode()))
        with pytest.raises(hyperline.Error, match="1 of 2"):
            cluster.convert(pairs, scheduler=client)
        assert name in [feature["name"] for feature in features("a.gpkg")]


def test_it_raises_once_no_worker_is_left(monkeypatch):
    monkeypatch.setattr(_tasks, "PATIENCE_SECONDS", 1)
    monkeypatch.setattr(_tasks, "FETCH_SECONDS", 1)
    with local_cluster(1) as place, Client(place) as doomed:
        with pytest.raises(hyperline.Error, match="no worker"):
            cluster.contour(DEM, "out.gpkg", scheduler=doomed, block=20, interval=50,
                            progress=lambda done, _: done == 3 and doomed.cluster.scale(0))
    assert not Path("out.gpkg").exists()


def test_each_note_names_its_own_file_though_a_worker_has_threads():
    for count in range(2, 8):
        write(f"{count}.gpkg", [polygon([(9 * n, 0), (9 * n + 1, 0), (9 * n, 1)]) for n in range(count)])
    pairs = [(f"GENERALIZE:{count}.gpkg", f"{count}.fgb") for count in range(2, 8)]
    with local_cluster(1, threads=6) as place, Client(place) as threaded:
        with pytest.warns(hyperline.Note) as caught, pytest.raises(hyperline.Error, match="1 of 7"):
            cluster.convert([*pairs, ("GENERALIZE:missing.gpkg", "0.fgb")], scheduler=threaded, tolerance=0.1,
                            min_size=5)
    notes = [str(note.message) for note in caught if note.category is hyperline.Note]
    assert len(notes) == 6
    for count, note in enumerate(notes, 2):
        assert f"{count}.gpkg: " in note and f" {count} parts" in note


def test_a_profiler_cannot_freeze_a_worker_that_has_run_a_task():
    script = """
import gc, sys, threading
from hyperline._tasks import hyperline_task
hyperline_task(bytes)
for _ in range(8):
    threading.Thread(target=threading.Event().wait, daemon=True).start()
gc.collect()
gc.callbacks.append(lambda *_: sys._current_frames())
gc.set_threshold(gc.get_count()[0] + 4)
sys._current_frames()
"""
    run(sys.executable, "-c", script, timeout=30)


def test_a_local_cluster_listens_only_on_loopback(client):
    processes = map(psutil.Process, [os.getpid(), *client.run(os.getpid).values()])
    assert {socket.laddr.ip for process in processes for socket in process.connections()
            if socket.status == psutil.CONN_LISTEN} == {"127.0.0.1"}


def test_workers_are_not_asked_of_a_scheduler(client):
    with pytest.raises(hyperline.Error, match="workers.*scheduler"):
        cluster.convert([(EUROPE, "a.hpk")], scheduler=client, workers=3)
