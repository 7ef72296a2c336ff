"""Writes docs/python-api.md from the Python package's signatures and docstrings."""
import ctypes
import inspect
import itertools
import re
import textwrap
from typing import Any, Callable

import hyperline
from bench.corpus import ROOT
from hyperline import cluster
from hyperline._accessors import FrameAccessor
from hyperline._library import library
from hyperline._options import key_of

from .reference import WIDTH, markdown

PAGE = ROOT / "docs" / "python-api.md"
OPENING = """# Python reference

<!-- This page is written from the package by ./run docs. -->

[The Python package](python.md) explains the forms of data that these functions take. Keywords that are
a driver's options are only listed here, by group, and the driver's page explains them. `help()` has both."""
# The driver whose page explains each function's options.
DRIVERS = {"generalize": "GENERALIZE", "smooth": "SMOOTH", "contour": "CONTOUR", "pack": "HPK",
           "plot": "PLOT"}
# A docstring's "keyword: help", with its indented lines.
KEYWORD = re.compile(r"^(\w+|The drivers' options): (.*(?:\n    .*)*)\n?", re.MULTILINE)


def place_and_group(keyword: str) -> tuple[int, str]:
    place = ctypes.c_size_t()
    library.hl_option_group.restype = ctypes.c_char_p
    group = library.hl_option_group(key_of(keyword).encode(), ctypes.byref(place))
    return place.value, group.decode() if group else "Other"


def table(headings: str, rows: list[tuple[str, str]]) -> str:
    return "\n".join([f"| {headings} |", "|---|---|", *(f"| {left} | {right} |" for left, right in rows)])


def prose(member: Any) -> str:
    return markdown(KEYWORD.sub("", inspect.cleandoc(member.__doc__ or "")).strip())


def call(name: str, function: Callable[..., Any]) -> str:
    """As it is written in the source, where **options stands for the drivers' options."""
    signature = inspect.signature(inspect.unwrap(function))
    parameters = [one.replace(annotation=one.empty) for one in signature.parameters.values()]
    text = name + str(inspect.Signature(parameters))
    return "```text\n" + textwrap.fill(text, WIDTH, subsequent_indent="    ") + "\n```"


def function_entry(name: str, function: Callable[..., Any]) -> list[str]:
    source = inspect.unwrap(function)
    own = [*inspect.signature(source).parameters, *dict(KEYWORD.findall(inspect.getdoc(source) or ""))]
    blocks = [f"### `{name}`", call(name, function), prose(function)]
    helps = [(f"`{keyword}`", markdown(" ".join(text.split())))
             for keyword, text in KEYWORD.findall(inspect.getdoc(function) or "") if keyword in own]
    if helps:
        blocks.append(table("Keyword | Meaning", helps))
    options = sorted(set(inspect.signature(function).parameters) - set(own),
                     key=lambda keyword: (place_and_group(keyword), keyword))
    if name == "hyperline.to_file":  # Its options are many, and are all listed above.
        blocks.append("It takes the options of `plot`, or for an .hpk file [those of HPK](hpk.md).")
    elif options and function.__name__ in DRIVERS:
        driver = DRIVERS[function.__name__]
        groups = itertools.groupby(options, lambda keyword: place_and_group(keyword)[1])
        rows = [(group, ", ".join(f"`{keyword}`" for keyword in keywords)) for group, keywords in groups]
        blocks.append(table(f"Group | Options of [{driver}]({driver.lower()}.md)", rows))
    return blocks


def class_entry(name: str, made: type) -> list[str]:
    blocks = [f"### `{name}`", prose(made)]
    if fields := [field for field in getattr(made, "_fields", getattr(made, "__annotations__", ()))
                  if not field.startswith("_")]:
        blocks.append("Its fields are " + ", ".join(f"`{field}`" for field in fields) + ".")
    members = [(f"`{key}`", " ".join(prose(member).split())) for key, member in inspect.getmembers(made)
               if not key.startswith("_") and (inspect.isfunction(member) or isinstance(member, property))]
    return blocks + [table("Member | What it does", members)] * bool(members)


def renewed() -> str:
    members = {f"{module.__name__}.{name}": getattr(module, name)
               for module in (hyperline, cluster) for name in module.__all__}
    blocks = [OPENING, "## Functions"]
    for name, member in members.items():
        if inspect.isfunction(member):
            blocks += function_entry(name, member)
    blocks += ["## Classes", "A method takes the keywords of the function that has its name."]
    for name, member in {"frame.hyperline": FrameAccessor, **members}.items():
        if inspect.isclass(member):
            blocks += class_entry(name, member)
    return "\n\n".join(blocks) + "\n"


if __name__ == "__main__":
    PAGE.write_text(renewed())
