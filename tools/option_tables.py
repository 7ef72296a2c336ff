"""Writes each driver's options, as GDAL lists and groups them, into its page under docs/."""
import html
import itertools
import re
from xml.etree import ElementTree

from osgeo import gdal

from bench.corpus import ROOT

MARKED = re.compile(r"(<!-- options (\w+) (\w+) -->\n)(?:\|.*\n|### .*\n|\n)*(<!-- end of options -->\n)")


def row(option: ElementTree.Element) -> str:
    choices = ", ".join(f"`{value.text}`" for value in option)
    default = f"`{option.get('default')}`" if option.get("default") else ""
    meaning = html.escape(option.get("description", ""), quote=False).replace("*", "\\*")
    return f"| `{option.get('name')}` | {default} | {choices + '. ' if choices else ''}{meaning} |\n"


def tables(driver: str, kind: str) -> str:
    options = ElementTree.fromstring(gdal.GetDriverByName(driver).GetMetadataItem(kind))
    return "".join(f"\n### {group}\n\n| Option | Default | Meaning |\n|---|---|---|\n"
                   + "".join(map(row, members))
                   for group, members in itertools.groupby(options, lambda option: option.get("group")))


def renewed(text: str) -> str:
    return MARKED.sub(lambda mark: f"{mark[1]}{tables(mark[2], mark[3])}\n{mark[4]}", text)


if __name__ == "__main__":
    for page in (ROOT / "docs").glob("*.md"):
        page.write_text(renewed(page.read_text()))
