"""The tools."""
from __future__ import annotations

import os
from pathlib import Path
from typing import Any

from osgeo import gdal
from qgis.core import (QgsProcessing, QgsProcessingContext, QgsProcessingException,
                       QgsProcessingFeatureSourceDefinition, QgsProcessingFeedback,
                       QgsProcessingOutputMultipleLayers, QgsProcessingParameterBoolean,
                       QgsProcessingParameterDefinition, QgsProcessingParameterFeatureSource,
                       QgsProcessingParameterFileDestination, QgsProcessingParameterMapLayer,
                       QgsProcessingParameterRasterLayer,
                       QgsProcessingParameterVectorDestination, QgsProcessingUtils, QgsRasterLayer,
                       QgsVectorLayer)

from .contour_style import style_contours
from .driver_tool import FileTool, LayerTool, Values
from .forms import Option
from .layers import Scratch, Source


class Generalize(LayerTool):
    title, driver, result = "Generalize", "GENERALIZE", "Generalized"
    summary = "Redraws lines and polygons for a smaller scale, within a tolerance, and keeps borders shared."
    keywords = "simplify simplification topology coverage scale vertices"

    def inputs(self) -> list[QgsProcessingParameterDefinition]:
        return [QgsProcessingParameterFeatureSource("INPUT", "Input layer",
                                                    [QgsProcessing.SourceType.TypeVector], optional=True),
                QgsProcessingParameterRasterLayer("RASTER", "Or a raster of classes", optional=True)]

    def source(self, values: Values, scratch: Scratch) -> Source:
        if not values.get("RASTER"):
            if not values.get("INPUT"):
                raise QgsProcessingException("Give a layer as INPUT, or a raster of classes as RASTER.")
            return super().source(values, scratch)
        if values.get("INPUT"):
            raise QgsProcessingException("Both INPUT and RASTER are given: leave one of them empty.")
        raster = self.parameterAsRasterLayer(values, "RASTER", scratch.context)
        if raster is None:
            raise QgsProcessingException(self.invalidRasterError(values, "RASTER"))
        return scratch.raster(raster)


class GeneralizeMap(FileTool):
    title, driver, option_flags = "Generalize map", "GENERALIZE", ("-oo",)
    summary = ("Generalizes several layers together into a GeoPackage, so that what they share stays shared. "
               "Give a layer its own rules under More options, as in FOR_roads=THEME=ROADS.")
    keywords = "simplify layers topology theme scale"

    def options(self) -> list[Option]:
        return [option for option in super().options() if option.key not in ("TOPOLOGY", "LAYERS")]

    def initAlgorithm(self, configuration: Values | None = None) -> None:
        super().initAlgorithm(configuration)
        self.addParameter(QgsProcessingParameterBoolean("LOAD", "Open the layers afterwards", True))
        self.addOutput(QgsProcessingOutputMultipleLayers("OUTPUT_LAYERS", "Generalized layers"))

    def destination(self) -> QgsProcessingParameterDefinition:
        return QgsProcessingParameterFileDestination("OUTPUT", "Generalized map", "GeoPackage files (*.gpkg)")

    def produce(self, values: Values, source: Source, words: list[str], scratch: Scratch) -> str:
        more = self.parameterAsLayerList(values, "MORE_LAYERS", scratch.context)
        layers = scratch.together([source, *map(scratch.vector, more)])
        return self.write(values, ["-f", "GPKG", f"GENERALIZE:{layers}", "-oo", "TOPOLOGY=MAP", *words],
                          scratch)

    def processAlgorithm(self, values: Values, context: QgsProcessingContext,
                         feedback: QgsProcessingFeedback | None) -> Values:
        path = super().processAlgorithm(values, context, feedback)["OUTPUT"]
        dataset = gdal.OpenEx(path, gdal.OF_VECTOR)
        names = [dataset.GetLayer(number).GetName() for number in range(dataset.GetLayerCount())]
        layers = [f"{path}|layername={name}" for name in names]
        if context.project() and self.parameterAsBoolean(values, "LOAD", context):
            for name, layer in zip(names, layers):
                details = QgsProcessingContext.LayerDetails(name, context.project(), "OUTPUT_LAYERS")
                details.forceName = True
                context.addLayerToLoadOnCompletion(layer, details)
        return {"OUTPUT": path, "OUTPUT_LAYERS": layers}


class Smooth(LayerTool):
    title, driver, result = "Smooth", "SMOOTH", "Smoothed"
    summary = "Turns lines, polygons or runs of points into curves, and keeps borders shared."
    keywords = "spline curve akima round fair offset topology"


class Heights(QgsProcessingParameterMapLayer):
    """Offers rasters. A script may give any layer, a selection, a table that QGIS cannot load, or nothing."""

    def checkValueIsAcceptable(self, value: Any, context: QgsProcessingContext | None = None) -> bool:
        return bool(not value or isinstance(value, QgsProcessingFeatureSourceDefinition) or is_file(value)
                    or super().checkValueIsAcceptable(value, context))


def is_file(value: Any) -> bool:
    return isinstance(value, str) and os.path.isfile(value)


class Contour(LayerTool):
    title, driver, result = "Contour", "CONTOUR", "Contours"
    summary = "Draws smooth contour lines or bands from a raster, from points or lines, or from a table."
    keywords = "isoline elevation dem terrain survey breaklines bands"
    keeps_features = False
    # A field picker crashes QGIS 3.22 if its layer is a raster, so the form has an input for each kind.
    fields_from = "POINTS"

    def options(self) -> list[Option]:
        """A drawing for CAD mixes lines and labels, which no layer of QGIS can hold."""
        return [option for option in super().options()
                if option.key not in ("CAD", "LABEL_SIZE", "LABEL_DECIMALS")]

    def inputs(self) -> list[QgsProcessingParameterDefinition]:
        return [Heights("INPUT", "Raster", types=[QgsProcessing.SourceType.TypeRaster]),
                QgsProcessingParameterFeatureSource("POINTS", "Or points, lines or a table",
                                                    [QgsProcessing.SourceType.TypeVector], optional=True)]

    def source(self, values: Values, scratch: Scratch) -> Source:
        if self.parameterAsString(values, "QUADRATIC", scratch.context):
            return Source("")
        if values.get("POINTS"):
            return scratch.vector(values["POINTS"], alone=True)
        if not (value := values.get("INPUT")):
            raise QgsProcessingException("Give a raster as INPUT, or points, lines or a table as POINTS.")
        layer = self.parameterAsLayer(values, "INPUT", scratch.context)
        if isinstance(layer, QgsRasterLayer):
            return scratch.raster(layer)
        if layer is None and is_file(value):
            return Source(os.path.abspath(value))
        return scratch.vector(value, alone=True)

    def produce(self, values: Values, source: Source, words: list[str], scratch: Scratch) -> str:
        self.made = super().produce(values, source, words, scratch)
        return self.made

    def postProcessAlgorithm(self, context: QgsProcessingContext, _: QgsProcessingFeedback) -> Values:
        # A file is opened only if it is about to be shown.
        shown = context.willLoadLayerOnCompletion(self.made)
        layer = QgsProcessingUtils.mapLayerFromString(self.made, context, shown,
                                                      QgsProcessingUtils.LayerHint.Vector)
        if isinstance(layer, QgsVectorLayer) and context.temporaryLayerStore().mapLayer(layer.id()):
            style_contours(layer)
        return {"OUTPUT": self.made}


class HpkDestination(QgsProcessingParameterVectorDestination):
    def clone(self) -> "HpkDestination":
        return HpkDestination(self.name(), self.description())

    def defaultFileExtension(self) -> str:
        return "hpk"

    def supportedOutputVectorLayerExtensions(self) -> list[str]:
        return ["hpk"]


class Pack(FileTool):
    title, driver, option_flags = "Pack", "HPK", ("-lco",)
    summary = "Saves layers as a small .hpk file: geometry to a tolerance, and everything else exactly."
    keywords = "hpk compress save export web"

    def destination(self) -> QgsProcessingParameterDefinition:
        return HpkDestination("OUTPUT", "Packed")

    def output_path(self, values: Values, context: QgsProcessingContext) -> Path:
        path = super().output_path(values, context)
        if path.suffix.lower() != ".hpk":
            raise QgsProcessingException(f"Pack writes an .hpk file, and {path} is not named as one.")
        return path


class Plot(FileTool):
    title, driver, option_flags = "Plot", "PLOT", ("-dsco", "-lco")
    summary = "Lays layers out on a sheet for a pen plotter, as SVG, HP-GL or G-code."
    keywords = "pen plotter hpgl gcode svg hatch sheet"

    def destination(self) -> QgsProcessingParameterDefinition:
        driver = gdal.GetDriverByName(self.driver)
        # SVG comes first, as the default, because it can be looked at.
        ends = dict.fromkeys(["svg", *(driver.GetMetadataItem("DMD_EXTENSIONS").split() if driver else [])])
        filters = ";;".join(f"{end.upper()} files (*.{end})" for end in ends)
        return QgsProcessingParameterFileDestination("OUTPUT", "Plot", filters)


TOOLS = Generalize, GeneralizeMap, Smooth, Contour, Pack, Plot
