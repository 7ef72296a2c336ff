"""The manual says what the product does."""
import re
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest
from osgeo import gdal

from tools import python_reference, reference
from tools.option_tables import MARKED, renewed
from hyperline._library import folders
from support import ROOT, SAMPLES, run

PAGES = pytest.mark.parametrize("page", [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))],
                                ids=lambda p: p.name)
EXAMPLE = re.compile(r"```(sh|python|c|xml)\n(.*?)```(?:\s*```output\n(.*?)```)?", re.DOTALL)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.M)
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


@PAGES
def test_option_tables_are_current(page):
    text = page.read_text()
    assert text.count("<!-- options ") == len(MARKED.findall(text))
    assert renewed(text) == text, "./run docs renews them"


@PAGES
def test_links_lead_to_a_file_and_a_heading(page):
    for name, anchor in re.findall(r"\]\(([^)#:]*)(?:#([^)]*))?\)", page.read_text()):
        target = page.parent / name if name else page
        assert target.exists()
        assert not anchor or anchors(target).count(anchor) == 1, f"{name}#{anchor}"


@PAGES
def test_the_page_is_in_the_menu_of_the_site(page):
    assert f" {page.relative_to(ROOT)}\n" in (ROOT / "mkdocs.yml").read_text()


def test_the_python_reference_is_current():
    assert python_reference.renewed() == python_reference.PAGE.read_text(), "./run docs renews it"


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


def run_c(code):
    Path("example.c").write_text(code)
    build = folders()[0]
    run("cc", "-Wall", "-Werror", "example.c", f"-I{ROOT}/core/include", f"-L{build}", f"-Wl,-rpath,{build}",
        "-lhyperline", "-Wl,--allow-shlib-undefined", "-o", "program")
    run("./program")


def run_script(language, code, output):
    """In `output`, three dots stand for any text, and an ERROR means that the script must fail."""
    Path("example").write_text(code)
    program = ["bash", "-e", "-o", "pipefail"] if language == "sh" else ["/usr/bin/python3"]
    done = subprocess.run([*program, "example"], stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    assert done.returncode == (1 if output.startswith("ERROR") else 0), done.stdout
    assert re.search(".*".join(map(re.escape, output.split("..."))), done.stdout), done.stdout


@PAGES
def test_examples_run_as_written(page):
    """Marked blocks are run in order. Those that call ./run are not marked."""
    shutil.copytree(SAMPLES, "sample-data")  # GDAL may write statistics beside a raster.
    for language, code, output in EXAMPLE.findall(page.read_text()):
        if language == "xml":
            Path("example.vrt").write_text(code)
        elif language == "c":
            run_c(code)
        else:
            run_script(language, code, output)
            if page.name == "tutorial.md":  # It says that any step can be repeated.
                run_script(language, code, output)
