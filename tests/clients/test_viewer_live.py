"""Generalizing a source on the viewer's page, and the server that does it."""
import json
import os
import shlex
import subprocess
import threading
from pathlib import Path
from xml.etree import ElementTree

import pytest
from osgeo import gdal, ogr
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.support.ui import Select

from browsing import click_at, drop, generalize_at, request, text_of, type_scale, viewer, wait_for
from hyperline_viewer import settings
from hyperline_viewer.__main__ import start
from support import crs_of, line, ogr2ogr, polygon, write

SETTING = {"scale": 50000, "legible": True, "oneMap": False, "rules": [{}, {}]}
MOCK_OPTIONS = """<OpenOptionList>
  <Option name="THEME" type="string-select"><Value>MOATS</Value><Value>CASTLES</Value></Option>
  <Option name="CLASS_FIELD"/><Option name="RANK_FIELD"/><Option name="RANKS"/><Option name="SYMBOL_WIDTH"/>
</OpenOptionList>"""


@pytest.fixture
def town():
    """A hall in the middle, a shed to the north of it that is too small for 1:50,000, and a road."""
    def square(y, half):
        return polygon([(-half, y - half), (half, y - half), (half, y + half), (-half, y + half)])

    write("houses.gpkg", [square(0, 100), square(400, 5)], name=["hall", "shed"])
    write("roads.gpkg", [line([(-500, -500), (500, -500), (500, 500)])], **{"kind, of": ["main"]})
    for layer in "houses.gpkg", "roads.gpkg":
        ogr2ogr("my town.gpkg", layer, "-append")
    return "my town.gpkg"


def post(address, setting, **headers):
    return request(address, "/jobs", json.dumps(setting), **{"Origin": address.rstrip("/"), **headers})


def outcome(address, job):
    return json.loads(request(address, f"/outcome?job={job}")[1])


def options_in(command):
    words = shlex.split(command)
    return [value for key, value in zip(words, words[1:]) if key == "-oo"]


def test_a_source_is_generalized_beside_itself_by_the_command_that_is_shown(browser, town):
    with viewer(town) as address:
        browser.get(address)
        generalize_at(browser, 40000)
        browser.find_element("id", "scale-slider").send_keys(Keys.RIGHT)
        wait_for(browser, lambda: text_of(browser, "#map .caption") == "1:50,000")
        assert "houses\nFeatures 1 of 2" in text_of(browser, "#layers")
        assert "smaller than MIN_SIZE" in text_of(browser, "#notes")

        before, after = (browser.find_element("id", name) for name in ("before", "map"))
        assert before.rect["x"] + before.rect["width"] == pytest.approx(after.rect["x"], abs=1)
        ActionChains(browser, 0).click(before).perform()
        wait_for(browser, lambda: "of houses, in the source\nname hall" in text_of(browser, "#picked"))
        click_at(browser, 0, 0)
        wait_for(browser, lambda: "of houses\nname hall" in text_of(browser, "#picked"))

        # A kilometre is 20 mm on paper.
        browser.find_element("id", "print-size").click()
        bar = browser.find_element("class name", "ol-scale-line-inner")
        wait_for(browser, lambda: bar.text == "1000 m" and abs(bar.rect["width"] - 20 / 25.4 * 96) < 3)

        browser.execute_cdp_cmd("Browser.grantPermissions",
                                {"permissions": ["clipboardReadWrite", "clipboardSanitizedWrite"]})
        browser.find_element("id", "copy").click()
        wait_for(browser, lambda: text_of(browser, "#copy") == "Copied")
        command = browser.execute_script("return navigator.clipboard.readText()")
        assert options_in(command) == ["SCALE=50000", "LEGIBLE=YES", "TOPOLOGY=MAP"]
        subprocess.run(command, shell=True, check=True, env={"PATH": os.environ["PATH"]}, capture_output=True)
        assert [layer.GetFeatureCount() for layer in ogr.Open("my town-50000.gpkg")] == [1, 1]

        # The page offers what this build of the driver has.
        listed = ElementTree.fromstring(settings.driver_options()).findall("Option[@name='THEME']/Value")
        offered = browser.find_elements("css selector", "[aria-label='Theme of roads'] option")
        assert [option.text for option in offered[1:]] == [value.text for value in listed]

        type_scale(browser, 0)
        wait_for(browser, lambda: "whole number" in text_of(browser, "#error"))
        Path(town).rename("moved.gpkg")
        type_scale(browser, 7)
        wait_for(browser, lambda: "No such file" in text_of(browser, "#error"))
        assert text_of(browser, "#map .caption") == "No result"
        Path("moved.gpkg").rename(town)
        generalize_at(browser, 2000)
        assert text_of(browser, "#error") == "" and "Features 2 of 2" in text_of(browser, "#layers")

        ogr2ogr("a.hpk", "roads.gpkg", "-lco", "TOLERANCE=1m")
        drop(browser, "a.hpk")
        wait_for(browser, lambda: text_of(browser, "#title") == "a.hpk")
        assert not before.is_displayed() and text_of(browser, "#setting") == text_of(browser, "#job") == ""


def test_each_layer_takes_the_rules_that_the_driver_lists(browser, town, monkeypatch):
    monkeypatch.setattr(settings, "driver_options", lambda: MOCK_OPTIONS)

    def control(label):
        return browser.find_element("css selector", f"[aria-label='{label}']")

    with start(town, None, False, 0) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        browser.get(server.address)
        type_scale(browser, 50000)
        themes = Select(control("Theme of roads")).options
        assert [theme.text for theme in themes] == ["none", "MOATS", "CASTLES"]
        assert not control("Ranks of roads").is_enabled()
        themes[1].click()
        wait_for(browser, lambda: "FOR_roads=THEME=MOATS" in text_of(browser, "#command"))
        for label, choice in [("Theme of houses", "CASTLES"), ("Class field of houses", "name"),
                              ("Rank field of roads", "kind"),
                              ("Ranks of roads", "main/side"), ("Line width of roads", "0.4mm")]:
            control(label).send_keys(choice)
        wait_for(browser, lambda: options_in(text_of(browser, "#command")) == [
            "SCALE=50000", "TOPOLOGY=MAP", "FOR_houses=THEME=CASTLES,CLASS_FIELD=name",
            'FOR_roads=THEME=MOATS,RANK_FIELD="kind, of",RANKS=main/side,SYMBOL_WIDTH=0.4mm'])
        # The real driver knows no such theme, and says so.
        assert "THEME" in wait_for(browser, lambda: text_of(browser, "#error"))
        server.shutdown()


def test_a_lone_layer_takes_its_rules_as_plain_options(town, monkeypatch):
    monkeypatch.setattr(settings, "driver_options", lambda: MOCK_OPTIONS)
    layers = settings.describe_layers("roads.gpkg")
    setting = {**SETTING, "rules": [{"RANK_FIELD": "kind, of"}]}
    options = settings.arguments_for(layers, setting)[1::2]
    assert options == ["SCALE=50000", "LEGIBLE=YES", "RANK_FIELD=kind, of"]
    for rules in {"THEME": "ROOFS"}, {"RANK_FIELD": "other"}, {"RANKS": 3}, {"SYMBOL_WIDTH": "1mm"}:
        with pytest.raises(ValueError):
            settings.arguments_for(layers, {**SETTING, "rules": [rules]})


def test_a_new_setting_ends_the_last_job_and_nothing_is_left_behind(town, tmp_path):
    """A stand-in for ogr2ogr never ends at one scale, and tells its process's number through a pipe."""
    for folder in "bin", "temporary":
        Path(folder).mkdir()
    os.mkfifo("started")
    Path("bin/ogr2ogr").write_text(f"""#!/bin/sh
        case "$*" in *SCALE=13*) echo $$ >started; exec sleep 60 ;; esac
        PATH={shlex.quote(os.environ["PATH"])} exec ogr2ogr "$@"
    """)
    Path("bin/ogr2ogr").chmod(0o755)

    def start_endless_job():
        post(address, {**SETTING, "scale": 13})
        return Path("/proc", Path("started").read_text().strip())

    with viewer(town, PATH=f"{tmp_path}/bin:{os.environ['PATH']}", TMPDIR=f"{tmp_path}/temporary") as address:
        process = start_endless_job()
        assert process.exists()
        post(address, SETTING)
        assert not process.exists() and "cancelled" in outcome(address, 1)["error"]
        assert outcome(address, 2)["features"] == [["houses", 1], ["roads", 1]]
        process = start_endless_job()
        assert b"hall" in request(address, "/result?job=2&layer=0&box=0,0,1,1")[1]
    assert not process.exists() and os.listdir("temporary") == []


def test_the_server_answers_only_its_own_page(town):
    with viewer(town) as address:
        for headers in ({"Origin": "http://a.example"}, {"Origin": "http://127.0.0.1"}, {"Origin": "null"},
                        {"Sec-Fetch-Site": "same-site"}, {"Host": "a.example"}):
            assert post(address, SETTING, **headers)[0] == 403
            assert request(address, "/files.json", **headers)[0] == 403
            assert request(address, "/source?layer=0&box=0,0,1,1", **headers)[0] == 403
        assert request(address, "/jobs", json.dumps(SETTING))[0] == 403
        assert request(address, "/jobs")[0] == 404
        assert request(address, "/", **{"Sec-Fetch-Site": "cross-site"})[0] == 200
        for change in ({"scale": 0}, {"scale": "5"}, {"rules": [{}]}, {"rules": [{}, None]},
                       {"rules": [{}, {"SOURCE_TABLE": "roads"}]}):
            assert post(address, {**SETTING, **change})[0] == 400
        assert json.loads(post(address, SETTING)[1])["job"] == 1


@pytest.mark.parametrize("words", [["a.csv"], ["--generalize", "a.hpk"], ["SMOOTH:TOLERANCE=1:a.csv"]])
def test_any_source_will_do_even_with_the_column_names_of_a_geopackage(words):
    Path("a.csv").write_text('fid,geom,WKT\nx,y,"LINESTRING(0 0,500 900,1000 0)"\n')
    with pytest.raises(RuntimeError, match="has no CRS"):
        start("a.csv", None, False, 0)
    Path("a.prj").write_text(crs_of(32616).ExportToWkt())
    gdal.VectorTranslate("a.hpk", "a.csv", layerCreationOptions=["TOLERANCE=1"])
    with start(words[-1], None, len(words) > 1, 0) as server:
        job = server.generalizer.start({**SETTING, "rules": [{}]})["job"]
        assert server.generalizer.wait(job)["features"] == [["a", 1]]
