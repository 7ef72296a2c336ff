"""The manual says what the product does."""
import re
import shutil
from pathlib import Path
from xml.etree import ElementTree

import pytest
from osgeo import gdal

from tools import reference
from tools.option_tables import renewed
from hyperline._library import folders
from support import ROOT, SAMPLES, run

PAGES = pytest.mark.parametrize("page", [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))],
                                ids=lambda p: p.name)


@PAGES
def test_option_tables_and_links_are_current(page):
    assert renewed(page.read_text()) == page.read_text(), "./run docs renews them"
    for target in re.findall(r"\]\(([^)#:]+)[)#]", page.read_text()):
        assert (page.parent / target).exists()


@pytest.mark.parametrize("driver", ["GENERALIZE", "SMOOTH", "CONTOUR", "HPK", "PLOT"])
def test_every_option_has_a_group_and_a_few_common_ones_come_first(driver):
    lists = [ElementTree.fromstring(text) for key, text in gdal.GetDriverByName(driver).GetMetadata().items()
             if key.endswith("OPTIONLIST")]
    options = [option for listed in lists for option in listed]
    assert [one.get("name") for one in options if not one.get("group")] == [], "see core/base/option_groups.c"
    assert 3 < len({option.get("name") for option in options if option.get("group") == "Common"}) < 10
    for listed in lists:
        groups = [option.get("group") for option in listed]
        assert groups == sorted(groups, key=lambda group: (group != "Common", groups.index(group)))


def test_the_c_reference_is_current_and_explains_everything():
    assert reference.unexplained() == []
    assert reference.renewed() == reference.PAGE.read_text(), "./run docs renews it"


@PAGES
def test_examples_run_as_written(page):
    """Marked blocks are run in order. Those that call ./run are not marked."""
    shutil.copytree(SAMPLES, "sample-data")  # GDAL may write statistics beside a raster.
    for language, code in re.findall(r"```(sh|python|c|xml)\n(.*?)```", page.read_text(), re.S):
        name = {"c": "example.c", "xml": "example.vrt"}.get(language, "example")
        Path(name).write_text(code)
        if language == "c":
            build = folders()[0]
            run("cc", "-Wall", "-Werror", name, f"-I{ROOT}/core/include", f"-L{build}", f"-Wl,-rpath,{build}",
                "-lhyperline", "-Wl,--allow-shlib-undefined", "-o", "program")
            run("./program")
        elif language != "xml":
            run(*(["bash", "-e", "-o", "pipefail"] if language == "sh" else ["/usr/bin/python3"]), name)
