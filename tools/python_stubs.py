"""Writes the Python package's signatures and docstrings into stub files, for editors and type checkers.

The package makes them from the option tables as it is imported, which those tools cannot follow.
"""
import importlib
import inspect
import textwrap
from pathlib import Path
from types import ModuleType
from typing import Any

from bench.corpus import ROOT

PACKAGE = ROOT / "plugin/python/hyperline"
# For each stub, its module, and where the names in its annotations come from.
STUBS = {
    "__init__.pyi": ("hyperline", """from typing import Any, Mapping, Sequence

from ._interrupts import Progress
from ._keywords import Text
from ._layers import ForLayers
from ._library import FileName
from ._linework import Lengths
"""),
    "cluster.pyi": ("hyperline.cluster", """from typing import Any, Iterable, Sequence

from ._keywords import Text
from ._library import FileName
from ._tasks import TaskProgress
"""),
}
HEADING = "# Made from the option tables by ./run docs. Do not edit it.\n"


def parameter_lines(signature: inspect.Signature) -> list[str]:
    lines = []
    for parameter in signature.parameters.values():
        if parameter.kind == parameter.KEYWORD_ONLY and "*," not in lines:
            lines.append("*,")
        stars = "**" if parameter.kind == parameter.VAR_KEYWORD else ""
        annotation = "" if parameter.annotation is parameter.empty else f": {parameter.annotation}"
        default = "" if parameter.default is parameter.empty else f" = {parameter.default!r}"
        lines.append(f"{stars}{parameter.name}{annotation}{default},")
    return lines


def function_stub(function: Any) -> str:
    signature = inspect.signature(function)
    parameters = "".join(f"    {line}\n" for line in parameter_lines(signature))
    docstring = inspect.cleandoc(function.__doc__).replace("\\", "\\\\")
    body = textwrap.indent(f'"""{docstring}\n"""\n', "    ")
    return f"def {function.__name__}(\n{parameters}) -> {signature.return_annotation}:\n{body}"


def class_stub(made: type) -> str:
    """For a class all of whose own methods take options."""
    base = str(getattr(made, "__orig_bases__")[0]).replace("typing.", "")
    methods = [textwrap.indent(function_stub(member), "    ") for member in vars(made).values()
               if hasattr(member, "__signature__")]
    heading = f'class {made.__name__}({base}):\n    """{made.__doc__}"""\n'
    return "\n".join([heading, *methods])


def takes_options(member: Any) -> bool:
    if inspect.isclass(member):
        return any(map(takes_options, vars(member).values()))
    return inspect.isfunction(member) and hasattr(member, "__signature__")


def stub(module: ModuleType, imports: str) -> str:
    definitions = []
    for name in module.__all__:
        member = getattr(module, name)
        if not takes_options(member):
            home = "_errors" if member.__module__ == "hyperline" else member.__module__.partition(".")[2]
            imports += f"from .{home} import {name} as {name}\n"
        else:
            definitions.append(class_stub(member) if inspect.isclass(member) else function_stub(member))
    version = "\n__version__: str\n" if hasattr(module, "__version__") else ""
    return "\n\n".join([HEADING + imports + version, *definitions])


def renewed() -> dict[Path, str]:
    return {PACKAGE / name: stub(importlib.import_module(module), imports)
            for name, (module, imports) in STUBS.items()}


if __name__ == "__main__":
    for file, text in renewed().items():
        file.write_text(text)
