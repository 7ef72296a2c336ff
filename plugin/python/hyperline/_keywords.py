"""Gives a function a named keyword, and a line of its docstring, for each row of some option tables.

tools/python_stubs.py writes the same signatures down for editors and type checkers.
"""
import functools
import inspect
import re
import textwrap
from typing import Any, Callable, Iterable, Sequence, TypeVar, cast

from ._errors import unknown_keyword
from ._options import Row, key_of, keyword_of, rows_of

Function = TypeVar("Function", bound=Callable[..., Any])
# A length such as 10 or "10m", a list such as [100, 200], or any other text.
Text = str | float | Sequence[str | float]

CONTOUR_TABLES = "contour_option", "contour_source_option"
GENERALIZE_TABLES = "generalize_option", "generalize_source_option", "map_layers"
DRIVERS_TABLES = (*GENERALIZE_TABLES, "smooth_option", "smooth_source_option", *CONTOUR_TABLES,
                  "table_option", "hpk_layer_option", "plot_option", "plot_field", "plot_style")
WIDTH = 100
# The end of a docstring, from its first "keyword: help".
LISTING = re.compile(r"\n\n\w+: .*", re.DOTALL)
COMMON_HELP = {
    "crs": "What the coordinates mean: an EPSG code, a CRS object, or text that PROJ reads. Lengths with "
           "units need it, unless the data has its own.",
    "progress": "True draws a bar. A function gets the share done, from 0 to 1, or a negative number where "
                "that is not known; an exception from it cancels the job.",
    "source_crs": "What the coordinates mean, where the features have no CRS of their own. It needs pyproj.",
    "for_layers": "Keywords for single layers of a map, by the layer's name, as in "
                  "{'roads': dict(tolerance=5)}.",
}


def type_of(row: Row) -> str:
    if row.key in ("CRS", "BREAKLINES", "BOUNDARY"):
        return "Any"
    if row.type == "choice":
        flags = {"YES", "NO"} & set(row.choices.split("/"))
        return "str | bool" if flags else "str"
    if row.type == "text":
        takes_flag = row.initial in ("YES", "NO")
        return "str" if row.key.endswith("_FIELD") else "Text | bool" if takes_flag else "Text"
    return {"boolean": "bool", "integer": "int", "number": "float"}[row.type]


def paragraph(keyword: str, text: str) -> str:
    return textwrap.fill(f"{keyword}: {text}", WIDTH, subsequent_indent="    ", break_on_hyphens=False)


def help_of(row: Row, keys: Iterable[str]) -> str:
    """With other options spelled as keywords."""
    text = re.sub(r"\b[A-Z][A-Z_]{2,}\b", lambda word: word[0].lower() if word[0] in keys else word[0],
                  row.help)
    choices = f"One of {row.choices.lower().replace('/', ', ')}. " if row.choices else ""
    initial = {"YES": "True", "NO": "False"}.get(row.initial, row.initial.lower())
    return choices + text + (f" The default is {initial}." if initial else "")


def with_listing(text: str, listing: str) -> str:
    return text + ("\n" if LISTING.search(text) else "\n\n") + listing


def documented(function: Callable[..., Any], rows: dict[str, list[Row]], briefly: bool) -> str:
    text = inspect.cleandoc(function.__doc__ or "")
    own = inspect.signature(function).parameters
    keys = {key_of(keyword) for keyword in rows}
    helps = {keyword: help for keyword, help in COMMON_HELP.items() if keyword in own}
    if not briefly:
        helps = {**{keyword: " ".join(dict.fromkeys(help_of(row, keys) for row in found))
                    for keyword, found in rows.items()}, **helps}
    lines = [paragraph(keyword, help) for keyword, help in helps.items() if f"\n{keyword}: " not in text]
    if briefly:
        lines += ["", paragraph("The drivers' options", ", ".join(name for name in rows if name not in own))]
    return with_listing(text, "\n".join(lines))


def signature_with(function: Callable[..., Any], rows: dict[str, list[Row]],
                   open_ended: bool) -> inspect.Signature:
    signature = inspect.signature(function)
    *named, others = signature.parameters.values()
    for keyword, found in rows.items():
        if keyword not in signature.parameters:
            types = dict.fromkeys(name for row in found for name in type_of(row).split(" | "))
            named.append(inspect.Parameter(keyword, inspect.Parameter.KEYWORD_ONLY, default=None,
                                           annotation=" | ".join([*types, "None"])))
    return signature.replace(parameters=[*named, others] if open_ended else named)


def normalized(name: str, keywords: dict[str, Any], known: Iterable[str]) -> dict[str, Any]:
    """In lower case, and with each for_NAME in for_layers. An unknown keyword is an error."""
    result: dict[str, Any] = {}
    named_layers = {}
    for keyword, value in keywords.items():
        plain = keyword_of(key_of(keyword))
        if plain in known:
            result[plain] = value
        elif plain.startswith("for_") and "for_layers" in known:
            named_layers[keyword[len("for_"):]] = value
        else:
            raise unknown_keyword(keyword, known, f"help() of {name} lists its keywords")
    if named_layers:
        result["for_layers"] = {**(result.get("for_layers") or {}), **named_layers}
    return result


def published(function: Function, signature: inspect.Signature, docstring: str, checked: bool) -> Function:
    @functools.wraps(function)
    def called(*arguments: Any, **keywords: Any) -> Any:
        if checked:
            keywords = normalized(function.__name__, keywords, signature.parameters)
        return function(*arguments, **keywords)

    called.__doc__ = docstring
    setattr(called, "__signature__", signature)
    return cast(Function, called)


def takes(*tables: str, open_ended: bool = False, without: Sequence[str] = ()) -> Callable[[Function],
                                                                                           Function]:
    """Names the keywords that a function's last parameter, **options, stands for.

    An `open_ended` function takes others too, and checks them itself.
    """
    rows: dict[str, list[Row]] = {}
    for table in tables:
        for key, row in rows_of(table).items():
            if keyword_of(key) not in without:
                rows.setdefault(keyword_of(key), []).append(row)

    def decorate(function: Function) -> Function:
        signature = signature_with(function, rows, open_ended)
        return published(function, signature, documented(function, rows, briefly=open_ended), not open_ended)

    return decorate


def like(function: Callable[..., Any]) -> Callable[[Function], Function]:
    """For a method that passes its object and its other arguments on to a function that takes options."""
    def decorate(method: Function) -> Function:
        own = inspect.signature(method)
        this, *named = own.parameters.values()
        _, *passed_on = inspect.signature(function).parameters.values()
        parameters = [this, *passed_on, *(one for one in named if one.kind == one.KEYWORD_ONLY)]
        text, listing = inspect.cleandoc(method.__doc__ or ""), LISTING.search(function.__doc__ or "")
        docstring = with_listing(text, listing[0].strip() if listing else "")
        return published(method, own.replace(parameters=parameters), docstring, checked=True)

    return decorate
