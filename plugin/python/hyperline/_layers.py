"""The layers of a call, and the keywords that are for one of them alone."""
import importlib
from typing import Any, Iterable, Mapping

from ._errors import Error, listed, unknown_keyword
from ._options import Options, key_of, keyword_of, rows_of

ForLayers = Mapping[str, Mapping[str, Any] | str] | None


def needed(module: str, purpose: str) -> Any:
    try:
        return importlib.import_module(module)
    except ImportError as missing:
        raise Error(f"{purpose} needs {module}: pip install {module}") from missing


def matching_name(wanted: Any, names: Iterable[Any]) -> Any:
    """The same name, or else one in another letter case as GDAL allows; or None."""
    names = list(names)
    if wanted is None or wanted in names:
        return wanted
    return next((name for name in names if str(name).lower() == str(wanted).lower()), None)


def keywords_in(given: Mapping[str, Any] | str) -> dict[str, Any]:
    """From a dictionary, or from text as FOR_ takes it: "PEN=2,DASH=3/1"."""
    if not isinstance(given, str):
        return dict(given)
    pairs = [pair.partition("=") for pair in given.split(",")]
    if not all(equals for _, equals, _ in pairs):
        raise Error(f"{given!r} is not a layer's keywords: give a dictionary of them")
    return {key.strip(): value for key, _, value in pairs}


def own_keywords(names: Iterable[Any], for_layers: ForLayers, tables: Iterable[str],
                 others: Iterable[str] = ()) -> dict[Any, dict[str, Any]]:
    """For each layer, the keywords that are for it alone. They have to be in `tables`, or among `others`."""
    own: dict[Any, dict[str, Any]] = {name: {} for name in names}
    known = [*(keyword_of(key) for table in tables for key in rows_of(table)), *others]
    for wanted, given in (for_layers or {}).items():
        name = matching_name(wanted, own)
        if name is None:
            layers = f"the layers are {listed(map(repr, own))}" if any(own) else "give a dictionary of layers"
            raise Error(f"there are keywords for a layer {wanted!r}, which is not in the map; {layers}")
        for keyword, value in keywords_in(given).items():
            if keyword_of(key_of(keyword)) not in known:
                raise unknown_keyword(keyword, known, "it may be one for the whole map",
                                      f" for layer {wanted!r}")
            if value is not None:
                own[name][keyword_of(key_of(keyword))] = value
    return own


def column_named(frame: Any, name: Any) -> Any:
    """A DataFrame's column, or a level of its index. None if there is none."""
    found = matching_name(name, names_in(frame))
    if found is None:
        return None
    return frame[found] if found in getattr(frame, "columns", ()) else frame.index.get_level_values(found)


def names_in(frame: Any) -> list[Any]:
    levels = frame.index.names if hasattr(frame, "iloc") else ()
    return [*getattr(frame, "columns", ()), *filter(None, levels)]


def no_such_column(keyword: str, name: Any, names: Iterable[Any]) -> Error:
    columns = ", ".join(dict.fromkeys(map(str, names)))
    advice = f"the columns are {columns}" if columns else "give a GeoDataFrame"
    return Error(f"{keyword}={name} is not a column; {advice}")


def one_crs(systems: Mapping[Any, Any], advice: str = "bring them into one with to_crs") -> Any:
    """Of layers that are to be one map. A layer with none is taken to have that of the others."""
    known = {name: crs for name, crs in systems.items() if crs is not None}
    first = next(iter(known), None)
    for name, crs in known.items():
        if crs != known[first]:
            raise Error(f"layers {first} and {name} are in different CRSs, so they cannot be one map: "
                        f"{advice}")
    return known.get(first)


def idle_notes(layers: Iterable[tuple[Options, int]]) -> list[str]:
    """For the keywords with no effect on any layer that has them. A layer is its options and contents."""
    reasons: dict[tuple[str, bytes], list[str | None]] = {}
    for options, contents in layers:
        for key, text in options.texts.items():
            reasons.setdefault((key, text), []).append(options.why_idle(key, contents))
    return [f"{keyword_of(key)}= has no effect {why[0]}" for (key, _), why in reasons.items() if all(why)]
