"""What the page may set for a source, and the ogr2ogr arguments that a setting stands for.

Only the options named here reach ogr2ogr, so a request cannot name a file or pass an option to the source.
"""
import re
from dataclasses import dataclass
from typing import Any
from xml.etree import ElementTree

from osgeo import gdal, ogr

from .source import Box, layers_of, open_vector

# The options that the page offers for each layer, if the driver has them.
RULE_LABELS = {"THEME": "Theme", "CLASS_FIELD": "Class field", "RANK_FIELD": "Rank field", "RANKS": "Ranks",
               "SYMBOL_WIDTH": "Line width"}
LINE_TYPES = ogr.wkbLineString, ogr.wkbMultiLineString, ogr.wkbGeometryCollection, ogr.wkbUnknown
# A GeoPackage gives these names to columns of its own, unless a layer option gives them others.
RESERVED_FIELDS = {"fid": "FID=gpkg_fid", "geom": "GEOMETRY_NAME=gpkg_geom"}
LARGEST_SCALE = 10 ** 10


@dataclass
class Rule:
    key: str
    label: str
    help: str
    choices: list[str] | None  # None where any text will do


@dataclass
class Layer:
    name: str
    crs: str
    extent: Box | None  # None if there is nothing to draw
    features: int
    fields: list[str]
    rules: list[Rule]


def driver_options() -> str:
    driver = gdal.GetDriverByName("GENERALIZE")
    if driver is None:
        raise RuntimeError("Hyperline's GDAL plugin is not loaded")
    return str(driver.GetMetadataItem(gdal.DMD_OPENOPTIONLIST))


def rules_for(layer: Any, fields: list[str], is_alone: bool) -> list[Rule]:
    options = {option.get("name"): option for option in ElementTree.fromstring(driver_options())}
    # A line's width matters only to the other layers.
    if is_alone or ogr.GT_GetLinear(ogr.GT_Flatten(layer.GetGeomType())) not in LINE_TYPES:
        options.pop("SYMBOL_WIDTH", None)
    rules = []
    for key, label in RULE_LABELS.items():
        if key in options:
            values = [value.text or "" for value in options[key].iter("Value")]
            choices = fields if key.endswith("_FIELD") else values or None
            rules.append(Rule(key, label, options[key].get("description", ""), choices))
    return rules


def describe(layer: Any, is_alone: bool) -> Layer:
    fields = [field.GetName() for field in layer.schema]
    crs = layer.GetSpatialRef()
    features = layer.GetFeatureCount()
    wkt = crs.ExportToWkt(["FORMAT=WKT2"]) if crs else ""
    described = Layer(layer.GetName(), wkt, None, features, fields, [])
    has_geometry = features != 0 and layer.GetGeomType() != ogr.wkbNone
    if has_geometry and (envelope := layer.GetExtent(can_return_null=True)):
        west, east, south, north = envelope
        described.extent = west, south, east, north
        described.rules = rules_for(layer, fields, is_alone)
    return described


def describe_layers(name: str) -> list[Layer]:
    dataset = open_vector(name)
    layers = [describe(layer, dataset.GetLayerCount() == 1) for layer in layers_of(dataset)]
    if not any(layer.extent for layer in layers):
        raise RuntimeError(f"{name} has no geometry to draw")
    if not any(layer.crs for layer in layers):
        raise RuntimeError(f"{name} has no CRS, so a scale means nothing for it: make a copy that has one, "
                           "with ogr2ogr -a_srs")
    return layers


def checked_rules(layer: Layer, given: object) -> dict[str, str]:
    if not isinstance(given, dict):
        raise ValueError(f"the rules of {layer.name} must be an object")
    offered = {rule.key: rule.choices for rule in layer.rules}
    for key, value in given.items():
        if key not in offered:
            raise ValueError(f"{key} is not offered for {layer.name}")
        choices = offered[key]
        if not isinstance(value, str) or "\0" in value or (choices is not None and value not in choices):
            raise ValueError(f"{value!r} is no choice for {key} of {layer.name}")
    return given


def quoted(value: str) -> str:
    """As one value in the list that FOR_ takes."""
    escaped = re.sub(r'["\\]', r"\\\g<0>", value)
    return f'"{escaped}"' if re.search(r'[,"]', value) else value


def arguments_for(layers: list[Layer], setting: object) -> list[str]:
    """What follows the names in the command. A setting that the page cannot make is a ValueError."""
    match setting:
        case {"scale": int(scale), "legible": bool(legible), "oneMap": bool(one_map), "rules": list(given)} \
                if 1 <= scale <= LARGEST_SCALE and len(given) == len(layers):
            chosen = [(layer, checked_rules(layer, rules)) for layer, rules in zip(layers, given)]
        case _:
            raise ValueError(f"a setting has a scale from 1 to {LARGEST_SCALE}, legible, oneMap, and rules "
                             "for each layer")
    options = [f"SCALE={scale:d}"]
    # A theme is legible in its own way.
    if legible and not all("THEME" in rules for layer, rules in chosen if layer.extent):
        options.append("LEGIBLE=YES")
    if one_map:
        options.append("TOPOLOGY=MAP")
    for layer, rules in chosen:
        if len(layers) == 1:
            options += [f"{key}={value}" for key, value in rules.items()]
        elif rules:
            options.append(f"FOR_{layer.name}=" + ",".join(f"{key}={quoted(rules[key])}" for key in rules))
    arguments = [word for option in options for word in ("-oo", option)]
    fields = {field.lower() for layer in layers for field in layer.fields}
    for field, renaming in RESERVED_FIELDS.items():
        if field in fields:
            arguments += ["-lco", renaming]
    return arguments
