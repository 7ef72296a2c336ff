"""A driver's option XML as Processing parameters, and their values as options again."""
from __future__ import annotations

import html
from dataclasses import dataclass
from typing import Any, Callable
from xml.etree import ElementTree

from osgeo import gdal
from qgis.core import (QgsCoordinateReferenceSystem, QgsProcessing, QgsProcessingContext,
                       QgsProcessingParameterBoolean, QgsProcessingParameterCrs,
                       QgsProcessingParameterDefinition, QgsProcessingParameterEnum,
                       QgsProcessingParameterExtent, QgsProcessingParameterFeatureSource,
                       QgsProcessingParameterField, QgsProcessingParameterNumber, QgsProcessingParameters,
                       QgsProcessingParameterString)

# ogr2ogr's flag for each of a driver's lists.
LISTS = {
    "-oo": "DMD_OPENOPTIONLIST",
    "-dsco": "DMD_CREATIONOPTIONLIST",
    "-lco": "DS_LAYER_CREATIONOPTIONLIST",
}
# Processing keeps OUTPUT for the destination.
RENAMED = {"OUTPUT": "OUTPUT_TYPE"}
# The XML knows these only as text.
LAYERS = {"BREAKLINES": QgsProcessing.SourceType.TypeVectorLine,
          "BOUNDARY": QgsProcessing.SourceType.TypeVectorPolygon}
BOXES = "WINDOW", "EXTENT"
ABBREVIATIONS = "3D", "CRS", "FID", "M", "X", "Y", "Z"
NUMBERS = {"int": QgsProcessingParameterNumber.Type.Integer,
           "float": QgsProcessingParameterNumber.Type.Double}


@dataclass
class Option:
    flag: str
    key: str
    type: str
    default: str | None
    choices: list[str]
    help: str
    group: str

    @property
    def name(self) -> str:
        return RENAMED.get(self.key, self.key)

    @property
    def is_common(self) -> bool:
        return self.group == "Common"

    @property
    def label(self) -> str:
        """A form has no headings, so under Advanced each label begins with its group."""
        text = " ".join(word if word in ABBREVIATIONS else word.lower() for word in self.name.split("_"))
        return text[0].upper() + text[1:] if self.is_common else f"{self.group}: {text}"

    def parameter(self, fields_from: str) -> QgsProcessingParameterDefinition:
        """`fields_from` is the parameter whose layer has the fields to choose among."""
        name, label, default = self.name, self.label, self.default
        if self.key in LAYERS:
            return QgsProcessingParameterFeatureSource(name, label, [LAYERS[self.key]], optional=True)
        if self.key in BOXES:
            return QgsProcessingParameterExtent(name, label, optional=True)
        if self.key == "CRS":
            return QgsProcessingParameterCrs(name, label, optional=True)
        if self.key.endswith("_FIELD") or self.key == "GROUP_BY":
            return QgsProcessingParameterField(name, label, None, fields_from, optional=True)
        if self.type == "boolean" and default:
            return QgsProcessingParameterBoolean(name, label, default == "YES")
        if choices := ["YES", "NO"] if self.type == "boolean" else self.choices:
            return QgsProcessingParameterEnum(name, label, choices, defaultValue=default,
                                              optional=not default, usesStaticStrings=True)
        if self.type in NUMBERS:
            return QgsProcessingParameterNumber(name, label, NUMBERS[self.type], default and float(default),
                                                optional=True)
        return QgsProcessingParameterString(name, label, default, optional=True)

    def text(self, parameter: QgsProcessingParameterDefinition, value: Any, context: QgsProcessingContext,
             crs: QgsCoordinateReferenceSystem, name_layer: Callable[[Any], str]) -> str:
        """Empty for a value that is unset or the default: drivers refuse options that do not apply."""
        if self.key in LAYERS:
            return name_layer(value) if value else ""
        if self.key in BOXES:
            box = QgsProcessingParameters.parameterAsExtent(parameter, value, context, crs)
            sides = box.xMinimum(), box.yMinimum(), box.xMaximum(), box.yMaximum()
            return "" if box.isNull() else "/".join(map(repr, sides))
        if self.key == "CRS":
            given = QgsProcessingParameters.parameterAsCrs(parameter, value, context)
            code = given.authid()
            return str(code if code.startswith("EPSG:") else given.toWkt(given.WktVariant.WKT_PREFERRED_GDAL))
        if isinstance(parameter, QgsProcessingParameterBoolean):
            text = "YES" if QgsProcessingParameters.parameterAsBoolean(parameter, value, context) else "NO"
        else:
            text = QgsProcessingParameters.parameterAsString(parameter, value, context)
        text = text.removesuffix(".0") if self.type in NUMBERS else text
        return "" if text == self.default else str(text)


def options_of(driver_name: str, flags: tuple[str, ...]) -> list[Option]:
    """There are none without the GDAL plugin."""
    driver = gdal.GetDriverByName(driver_name)
    return [
        Option(flag, node.attrib["name"], node.attrib["type"], node.get("default"),
               [value.text or "" for value in node], html.escape(node.attrib["description"], quote=False),
               node.get("group", "Other"))
        for flag in (flags if driver else ())
        for node in ElementTree.fromstring(driver.GetMetadataItem(LISTS[flag]))
    ]
