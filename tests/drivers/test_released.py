"""A program that was written against a release keeps working.

tests/golden/released-*.json record each release's C API, Python API and options. Run this file as a script to
record the present ones under the present version, which must not have been released yet.
"""
import inspect
import json
import re
import tempfile
from pathlib import Path
from xml.etree import ElementTree

import pytest
from osgeo import gdal

import hyperline
import hyperline.cluster
from hyperline._library import folders
from support import ROOT, run
from tools import headers

LIBRARY = folders()[0] / "libhyperline.so"
GOLDEN = ROOT / "tests" / "golden"
PRESENT_RECORD = GOLDEN / f"released-{hyperline.__version__.rpartition('.')[0]}.json"
OPTION_LISTS = "DMD_OPENOPTIONLIST", "DMD_CREATIONOPTIONLIST", "DS_LAYER_CREATIONOPTIONLIST"
# These may grow with no `size` member: the library lends the first three, and is told the size of the last.
GROWING = "hl_contour", "hl_contour_report", "hl_plot_report", "hl_knot"


@pytest.fixture(params=sorted(GOLDEN.glob("released-*.json")), ids=lambda path: path.stem)
def release(request):
    return json.loads(request.param.read_text())


def declarations():
    return [item for header in headers.read() for item in header.declarations]


def evaluate(expressions):
    """The values of a dictionary of C expressions, under the present headers."""
    program = [f'#include "{path}"' for path in headers.FOLDER.glob("*.h")] + ["#include <stdio.h>"]
    program += ["int main(void) {", *(f'printf("%ld ", (long)({e}));' for e in expressions.values()), "}"]
    with tempfile.TemporaryDirectory() as folder:
        run("cc", "-x", "c", "-", "-o", Path(folder, "values"), input="\n".join(program).encode())
        return dict(zip(expressions, map(int, run(Path(folder, "values")).stdout.split())))


def members():
    """The declaration of each struct's members, by "struct.member"."""
    return {f"{item.names[0]}.{name}": member.code for item in declarations() if not item.is_enum
            for member in item.members for name in member.names}


def offsets(names):
    return evaluate({name: f"offsetof({name.replace('.', ', ')})" for name in names})


def sizes(structs):
    return evaluate({name: f"sizeof({name})" for name in structs})


def enum_values():
    names = [value.names[0] for item in declarations() if item.is_enum for value in item.members]
    return evaluate(dict(zip(names, names)))


def signatures():
    """Each exported function, without the names of its parameters."""
    return {item.names[0]: re.sub(r" ?\w+(?=[,)])", "", item.code.replace("(void)", "()"))
            for item in declarations() if not re.match("typedef|static|enum|#", item.code)}


def options():
    """Each driver's keys and named values."""
    found = []
    for driver in "HPK", "GENERALIZE", "SMOOTH", "CONTOUR", "PLOT":
        for kind in OPTION_LISTS:
            listed = gdal.GetDriverByName(driver).GetMetadataItem(kind) or "<none/>"
            for option in ElementTree.fromstring(listed):
                key = f"{driver} {kind} {option.get('name')}"
                found += [key, *(f"{key}={value.text}" for value in option)]
    return found


def python_uses(name, thing):
    """The ways in which a program may rely on a function or a class: parameters, their order, and members."""
    yield name
    if inspect.isclass(thing):
        yield from (f"{name}[{place}] {field}" for place, field in enumerate(getattr(thing, "_fields", ())))
        for member, value in vars(thing).items():
            if member == "__init__" or not member.startswith("_"):
                yield from python_uses(f"{name}.{member}", value)
    elif inspect.isfunction(thing):
        for place, parameter in enumerate(inspect.signature(thing).parameters.values()):
            if parameter.kind == parameter.POSITIONAL_OR_KEYWORD:
                yield f"{name}({place}) {parameter.name}"
            if parameter.kind in (parameter.POSITIONAL_OR_KEYWORD, parameter.KEYWORD_ONLY):
                yield f"{name}({parameter.name}=)"


def python_api():
    return [use for module in (hyperline, hyperline.cluster) for name in module.__all__
            for use in python_uses(f"{module.__name__}.{name}", getattr(module, name))]


def present_record():
    return dict(functions=signatures(), enums=enum_values(), members=members(), offsets=offsets(members()),
                sizes=sizes(name.split(".")[0] for name in members()), options=options(), python=python_api())


def test_the_library_exports_what_its_headers_declare_and_no_more():
    exported = run("nm", "-D", "--defined-only", "--format=just-symbols", LIBRARY).stdout.decode().split()
    assert set(exported) == set(signatures())
    assert b"[libhyperline.so.1]" in run("readelf", "-d", LIBRARY).stdout


def test_functions_keep_their_signatures(release):
    assert release["functions"].items() <= signatures().items()


def test_enums_keep_their_values(release):
    assert release["enums"].items() <= enum_values().items()


def test_members_keep_their_places_and_types(release):
    assert offsets(release["offsets"]) == release["offsets"]
    same = ("__builtin_types_compatible_p(__typeof__((({0} *)0)->{1}), "
            "__typeof__(((struct {{{2};}} *)0)->{1}))")
    kept = evaluate({name: same.format(*name.split("."), code) for name, code in release["members"].items()})
    assert [name for name in kept if not kept[name]] == []


def test_structs_without_a_size_do_not_grow(release):
    fixed = {name: size for name, size in release["sizes"].items()
             if release["offsets"].get(f"{name}.size") != 0 and name not in GROWING}
    assert "hl_work" in fixed and sizes(fixed) == fixed


def test_new_members_lie_past_a_released_struct_and_its_padding(release):
    """An older program's `size` includes its padding, which must not be read as a member."""
    for name, offset in offsets(members().keys() - release["members"].keys()).items():
        assert offset >= release["sizes"].get(name.split(".")[0], 0), name


def test_drivers_keep_their_options(release):
    assert set(release["options"]) <= set(options())


def test_python_keeps_its_names_and_parameters(release):
    assert set(release.get("python", ())) <= set(python_api())


def test_the_present_version_records_all_that_it_offers():
    """Otherwise an addition could be released with nothing to hold it."""
    recorded = json.loads(PRESENT_RECORD.read_text())
    new = [name for kind, names in present_record().items() for name in names if name not in recorded[kind]]
    assert not new, f"raise the version if it is released, and then run {Path(__file__).name} as a script"


@pytest.mark.parametrize("file", ["plugin/qgis/hyperline_qgis/metadata.txt", "plugin/web/package.json",
                                  "plugin/web/package-lock.json", "tools/conda/recipe.yaml"])
def test_each_package_has_the_librarys_version(file):
    stated = re.search(r'\bversion"?[=:] ?"?([\d.]+)', (ROOT / file).read_text())[1]
    assert stated == hyperline.__version__


def test_every_version_of_packed_bytes_has_a_golden_file():
    newest = hyperline.pack([(0, 0), (1, 1)], 0.1)[1]
    assert {path.read_bytes()[1] for path in GOLDEN.glob("*.packed")} == set(range(1, newest + 1))


if __name__ == "__main__":
    PRESENT_RECORD.write_text(json.dumps(present_record(), indent=1) + "\n")
