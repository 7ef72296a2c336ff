"""The page, in Chromium, and its server."""
import subprocess
from functools import partial
from pathlib import Path
from urllib.parse import urlsplit

import numpy as np
import pytest
from osgeo import gdal
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.common.actions.wheel_input import ScrollOrigin
from selenium.webdriver.support.ui import Select

from browsing import (ENVIRONMENT, VIEW, click_at, drop, pick_when_drawn, request, resize, text_of, viewer,
                      wait_for)
from support import COUNTIES, EUROPE, ROOT, ogr2ogr, polygon, write

MARKUP = '<img src=x onerror="document.title=1"><b>bold</b>'
IS_IN_SIGHT = """
const { left, top, bottom } = arguments[0].getBoundingClientRect();
return [top + 3, bottom - 3].every((y) => arguments[0].contains(document.elementFromPoint(left + 3, y)));
"""


@pytest.fixture(scope="module")
def empty_page():
    with viewer() as address:
        yield address


def pixels(browser):
    """The map's red, green and blue, without the rows that hold its controls."""
    Path("map.png").write_bytes(browser.find_element("id", "map").screenshot_as_png)
    return gdal.Open("map.png").ReadAsArray()[:3, 80:-80].astype(int)


def ink(browser):
    """Which of the map's columns have the packed layer's blue, and which the source's brown."""
    red, _, blue = pixels(browser)
    return [np.flatnonzero((excess > 60).any(axis=0)) / red.shape[1] for excess in (blue - red, red - blue)]


def picked(browser, x, y, expected):
    click_at(browser, x, y)
    wait_for(browser, lambda: expected in text_of(browser, "#picked"))


def strips(name, names):
    """Side by side, from west to east."""
    shapes = [polygon([(1000 * n, 0), (1000 * n + 1000, 0), (1000 * n + 1000, 2000), (1000 * n, 2000)])
              for n in range(len(names))]
    ogr2ogr(name, write("strips.gpkg", shapes, name=names), "-lco", "TOLERANCE=2m")


def state_and_counties():
    """The state, which comes last, lies over both of its counties."""
    strips("a.hpk", ["west", "east"])
    write("state.gpkg", [polygon([(0, 0), (2000, 0), (2000, 2000), (0, 2000)])], name=["whole"])
    ogr2ogr("a.hpk", "state.gpkg", "-update", "-lco", "TOLERANCE=2m")


def show(browser, address, *dropped):
    browser.get(address)
    drop(browser, *dropped)
    wait_for(browser, lambda: text_of(browser, ".ol-scale-line") and not text_of(browser, "#status"))


def swipe(browser, *fingers):
    """Each finger goes from one x to another, in pixels of the window."""
    for step in range(5):
        points = [dict(id=n, x=start + (end - start) * step / 4, y=250)
                  for n, (start, end) in enumerate(fingers)]
        browser.execute_cdp_cmd("Input.dispatchTouchEvent",
                                dict(type="touchMove" if step else "touchStart", touchPoints=points))
    browser.execute_cdp_cmd("Input.dispatchTouchEvent", dict(type="touchEnd", touchPoints=[]))


def test_a_named_file_is_drawn_with_its_bytes_and_tolerance(browser):
    ogr2ogr("a.hpk", COUNTIES, "-lco", "SCALE=20000000")
    with viewer("a.hpk") as address:
        browser.get(address)
        wait_for(browser, lambda: len(ink(browser)[0]) > 600)
        assert f"Size {Path('a.hpk').stat().st_size:,} bytes" in text_of(browser, "#file")
        assert "Tolerance 2000 m\nFeatures 3,107" in text_of(browser, "#layers")
        assert "km" in text_of(browser, ".ol-scale-line")
        assert not browser.find_element("id", "slider").is_displayed()
        fetched = browser.execute_script("return performance.getEntriesByType('resource').map((e) => e.name)")
        assert fetched and all(name.startswith(address) for name in fetched)


def test_a_dropped_file_can_be_clicked_and_its_layer_hidden(browser, empty_page):
    strips("a.hpk", ["west", "middle", "east"])
    show(browser, empty_page, "a.hpk")
    picked(browser, 200, 0, "Feature 3 of strips\nname east")
    browser.find_element("css selector", "#layers input").click()
    wait_for(browser, lambda: not len(ink(browser)[0]))


@pytest.mark.parametrize("gesture", ["wheel", "drag", "swipe", "pinch"])
def test_the_map_answers_without_a_click_first(browser, empty_page, gesture):
    """On a fresh page, and again when a control has the focus."""
    strips("a.hpk", ["west", "middle", "east"])
    ogr2ogr("b.geojson", "strips.gpkg")
    show(browser, empty_page, "a.hpk", "b.geojson")
    the_map = browser.find_element("id", "map")
    middle = the_map.rect["x"] + the_map.rect["width"] / 2

    def upright_lines():
        return list(np.flatnonzero(pixels(browser)[1, 150] < 200))

    for control, way in (None, 1), ("#slider", -1), ("#layers input", 1):
        if control:
            browser.execute_script("document.querySelector(arguments[0]).focus()", control)
        before = wait_for(browser, upright_lines)
        if gesture == "wheel":
            origin = ScrollOrigin.from_element(the_map)
            ActionChains(browser).scroll_from_origin(origin, 0, 100 * way).perform()
        elif gesture == "drag":
            ActionChains(browser, 0).click_and_hold(the_map).move_by_offset(20 * way, 0) \
                .move_by_offset(20 * way, 0).pause(0.15).release().perform()
        elif gesture == "swipe":
            swipe(browser, (middle, middle + 40 * way))
        else:
            swipe(browser, (middle - 100, middle - 100 + 30 * way), (middle + 100, middle + 100 - 30 * way))
        wait_for(browser, lambda: upright_lines() != before)


def test_the_keyboard_picks_a_feature_and_its_focus_shows(browser, empty_page):
    strips("a.hpk", ["west", "middle", "east"])
    show(browser, empty_page, "a.hpk")

    def press(*keys):
        ActionChains(browser).send_keys(*keys).perform()

    def has_frame():
        red, _, blue = pixels(browser)[:, :, 1]
        return (blue - red > 150).all()

    assert not has_frame() and not text_of(browser, "#keys")
    the_map = browser.find_element("id", "map")
    wait_for(browser, lambda: browser.switch_to.active_element == the_map or press(Keys.TAB))
    assert has_frame() and "Enter picks" in text_of(browser, "#keys")
    press(Keys.ENTER)
    assert "middle" in text_of(browser, "#picked")
    press(Keys.RIGHT * 3)
    wait_for(browser, lambda: "east" in text_of(browser, "#picked") or press(Keys.ENTER))
    press(Keys.ESCAPE)
    assert text_of(browser, "#picked") == ""


def test_a_small_window_shows_what_to_do_and_what_went_wrong(browser, empty_page):
    state_and_counties()
    Path("notes.txt").write_text("hello")
    resize(browser, 360, 480)
    browser.get(empty_page)
    welcome = wait_for(browser, lambda: text_of(browser, "#welcome"))
    assert "Drop an .hpk file" in welcome and "./run view" in welcome
    assert browser.execute_script(IS_IN_SIGHT, browser.find_element("id", "choose"))
    drop(browser, "a.hpk")
    wait_for(browser, lambda: not text_of(browser, "#welcome"))
    # The chooser is at the foot of the panel.
    browser.execute_script("document.querySelector('#chooser').scrollIntoView()")
    drop(browser, "notes.txt")
    wait_for(browser, lambda: text_of(browser, "#error"))
    assert browser.execute_script(IS_IN_SIGHT, browser.find_element("id", "error"))
    browser.find_element("id", "dismiss").click()
    assert text_of(browser, "#error") == ""


def test_a_click_lists_all_that_is_there_on_the_side_that_is_seen(browser):
    state_and_counties()
    ogr2ogr("b.gpkg", "strips.gpkg", "-nln", "strips",
            "-sql", "select geom, 'old ' || name as name from strips")
    ogr2ogr("b.gpkg", "state.gpkg", "-update")
    with viewer("a.hpk", "b.gpkg") as address:
        show(browser, address)
        browser.find_element("id", "slider").send_keys(Keys.PAGE_DOWN)
        # The other county is two pixels away.
        picked(browser, 2, 0, "Feature 2 of strips\nname east\nFeature 1 of state\nname whole")
        assert "west" not in text_of(browser, "#picked")
        picked(browser, -150, 0,
               "Feature 1 of strips, in the source\nname old west\nFeature 1 of state, in the")
        assert "Packed to" in text_of(browser, "#file")


def test_each_source_layer_has_a_colour_of_its_own(browser):
    for name, y in ("south", 0), ("north", 1000):
        layer = write(f"{name}.gpkg", [polygon([(0, y), (2000, y), (2000, y + 900), (0, y + 900)])])
        ogr2ogr("b.gpkg", layer, "-append")
    ogr2ogr("a.hpk", "b.gpkg", "-lco", "TOLERANCE=2m")

    def has_two_warm_fills():
        south, north = pixels(browser)[:, [-10, 10], 200].T
        return south[0] > south[1] and north[0] > north[1] and abs(south - north).max() > 3

    with viewer("a.hpk", "b.gpkg") as address:
        show(browser, address)
        wait_for(browser, has_two_warm_fills)


def test_a_source_of_one_layer_says_which_and_is_not_weighed_against_all(browser):
    state_and_counties()
    ogr2ogr("b.geojson", "state.gpkg")
    with viewer("a.hpk", "strips.gpkg") as address:
        show(browser, address)
        facts = text_of(browser, "#file")
        assert "Paired with strips" in facts and "Packed to" not in facts
        drop(browser, "b.geojson")
        pairing = Select(wait_for(browser, lambda: browser.find_element("css selector", "#file select")))
        assert pairing.first_selected_option.text == "state" and "Packed to" not in text_of(browser, "#file")
        picked(browser, -100, 0, "of state, in the source\nname whole")
        pairing.select_by_visible_text("strips")
        picked(browser, -150, 0, "of strips, in the source\nname whole")


def test_a_dropped_source_in_another_crs_is_refused(browser, empty_page):
    around_origin = [polygon([(-5000, -5000), (5000, -5000), (5000, 5000), (-5000, 5000)])]
    ogr2ogr("a.hpk", write("site.gpkg", around_origin, 3857), "-lco", "TOLERANCE=2m")
    ogr2ogr("degrees.hpk", "site.gpkg", "-t_srs", "EPSG:4326", "-lco", "TOLERANCE=2m")
    ogr2ogr("degrees.geojson", "site.gpkg", "-lco", "RFC7946=YES")
    ogr2ogr("other.geojson", "site.gpkg", "-a_srs", "EPSG:5070")
    for packed, source, message in [("a.hpk", "degrees.geojson", "longitude and latitude"),
                                    ("a.hpk", "other.geojson", "another CRS"),
                                    ("degrees.hpk", "other.geojson", "another CRS")]:
        show(browser, empty_page, packed, source)
        assert f"{source}: it is in {message}" in wait_for(browser, lambda: text_of(browser, "#error"))
        assert not browser.find_element("id", "slider").is_displayed()
    drop(browser, "degrees.geojson")
    wait_for(browser, browser.find_element("id", "slider").is_displayed)
    assert text_of(browser, "#error") == ""


def test_no_more_is_read_than_the_file_has(browser, empty_page):
    """A layer that could not be drawn whole, here for its damage, is read again for each new view."""
    strips("a.hpk", ["only"])
    data = Path("a.hpk").read_bytes()
    Path("altered.hpk").write_bytes(data[:12] + b"?" + data[13:])
    show(browser, empty_page, "altered.hpk")
    browser.find_element("id", "dismiss").click()
    browser.find_element("class name", "ol-zoom-in").click()
    wait_for(browser, lambda: text_of(browser, "#error"))
    assert f"Read so far {len(data):,} bytes" in text_of(browser, "#file")


def test_an_error_names_its_own_file_and_goes_with_its_cause(browser):
    strips("a.hpk", ["only"])
    with viewer("a.hpk", "strips.gpkg") as address:
        Path("strips.gpkg").rename("moved.gpkg")
        show(browser, address)
        assert text_of(browser, "#error").startswith("strips.gpkg: ")
        Path("moved.gpkg").rename("strips.gpkg")
        browser.find_element("class name", "ol-zoom-out").click()
        wait_for(browser, lambda: not text_of(browser, "#error") and len(ink(browser)[1]))


def test_text_stays_text(browser):
    strips("plain.hpk", [MARKUP])
    ogr2ogr("<i>a.hpk", "plain.hpk", "-nln", MARKUP, "-sql", 'select name, name as "<u>key" from strips')
    with viewer("<i>a.hpk") as address:
        browser.get(address)
        wait_for(browser, lambda: len(ink(browser)[0]))
        picked(browser, 0, 0, f"of {MARKUP}\nname {MARKUP}\n<u>key {MARKUP}")
        assert browser.find_elements("css selector", "aside :is(img, b, i, u)") == []
        assert browser.title.startswith("<i>a.hpk")


@pytest.mark.parametrize("source", ["named", "named, in another CRS", "dropped"])
def test_the_slider_has_the_source_on_its_left(browser, source):
    ogr2ogr("a.hpk", COUNTIES, "-lco", "TOLERANCE=5km")
    ogr2ogr("b.geojson", COUNTIES, *["-t_srs", "EPSG:4326"] * ("CRS" in source))
    with viewer("a.hpk", *["b.geojson"] * (source != "dropped")) as address:
        browser.get(address)
        if source == "dropped":
            wait_for(browser, lambda: len(ink(browser)[0]))
            drop(browser, "b.geojson")

        def parted_at(share):
            packed, original = ink(browser)
            return (len(packed) and len(original)
                    and original.max() <= packed.min() == pytest.approx(share, abs=0.03))

        wait_for(browser, lambda: parted_at(0.5))
        browser.find_element("id", "slider").send_keys(Keys.PAGE_DOWN * 2)
        # With the focus, its handle has a colour that would count as the source's.
        browser.execute_script("document.activeElement.blur()")
        wait_for(browser, lambda: parted_at(0.3))
        assert f"{Path('b.geojson').stat().st_size:,} bytes" in text_of(browser, "#file")


def test_a_layer_in_another_crs_is_shown_once_it_is_ticked(browser):
    strips("a.hpk", ["only"])
    ogr2ogr("a.hpk", EUROPE, "-update", "-lco", "TOLERANCE=5km")
    ogr2ogr("a.hpk", EUROPE, "-update", "-nln", "table", "-nlt", "NONE")
    with viewer("a.hpk") as address:
        browser.get(address)
        boxes = wait_for(browser, lambda: browser.find_elements("css selector", "#layers input"))
        assert [box.is_selected() for box in boxes] == [True, False, False]
        assert [box.is_enabled() for box in boxes] == [True, True, False]
        boxes[1].click()
        assert [box.is_selected() for box in boxes] == [False, True, False]
        pick_when_drawn(browser, 86, 100)
        assert "Germany" in text_of(browser, "#picked")


def test_a_bad_file_says_what_is_wrong_and_a_good_one_still_opens(browser):
    strips("a.hpk", ["only"])
    data = Path("a.hpk").read_bytes()
    Path("cut.hpk").write_bytes(data[:-1])
    Path("altered.hpk").write_bytes(data[:12] + b"?" + data[13:])
    Path("notes.txt").write_text("hello")
    Path("null.geojson").write_text('{"type": "LineString", "coordinates": [[1, 2], [null, 4]]}')
    ogr2ogr("far.geojson", "a.hpk", "-a_srs", "EPSG:4326", "-dialect", "SQLITE",
            "-sql", "select MakePoint(-99, -9)")
    with viewer() as address:
        browser.get(address)
        for name, message in [("cut.hpk", "cut short"), ("altered.hpk", "checksum"), ("notes.txt", "neither"),
                              ("null.geojson", "not a number"), ("far.geojson", "nowhere near")]:
            drop(browser, name)
            wait_for(browser,
                     lambda: name in text_of(browser, "#error") and message in text_of(browser, "#error"))
        browser.find_element("id", "chooser").send_keys(str(Path("a.hpk").resolve()))
        wait_for(browser, lambda: len(ink(browser)[0]))
        assert text_of(browser, "#error") == ""


def test_the_server_gives_only_its_page_and_the_named_files():
    strips("a.hpk", ["only"])
    with viewer("a.hpk", "strips.gpkg") as address:
        get = partial(request, address)
        assert urlsplit(address).hostname == "127.0.0.1"
        assert get("/packed.hpk", Range="bytes=1-3") == (206, b"HPK")
        assert get("/packed.hpk") == (200, Path("a.hpk").read_bytes())
        assert get("/packed.hpk", Range="bytes=99999-999999")[0] == 416
        assert get("/packed.hpk", Host="maps.example")[0] == 403
        for path in "/a.hpk", "/strips.gpkg", "/../package.json", "/%2e%2e/package.json", "/viewer.js/..":
            assert get(path)[0] == 404
        for query in "", "layer=1&box=0,0,1,1", "layer=0&box=0,0,1", "layer=0&box=0,0,1,nan":
            assert get(f"/source?{query}")[0] == 400


@pytest.mark.parametrize("words,message", [
    (["missing.hpk"], "missing.hpk: No such file"),
    (["strips.gpkg", "a.hpk"], "not an .hpk file"),
    ([str(ROOT / "sample-data/jacksboro.tif")], "CONTOUR:"),
    (["a.hpk", "missing.shp"], "missing.shp: No such file"),
    (["a.hpk", "--port", "70000"], "cannot listen on port 70000"),
])
def test_wrong_arguments_stop_it_at_once(words, message):
    strips("a.hpk", ["only"])
    done = subprocess.run([*VIEW, *words], env=ENVIRONMENT, capture_output=True, text=True, timeout=60)
    assert done.returncode == 1 and message in done.stderr and "Traceback" not in done.stderr
