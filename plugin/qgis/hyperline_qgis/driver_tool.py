"""What the tools share: a form from a driver's options, and the two ways of running a driver."""
from __future__ import annotations

import fnmatch
import shutil
from pathlib import Path
from tempfile import mkdtemp
from typing import Any

from qgis.core import (QgsProcessing, QgsProcessingAlgorithm, QgsProcessingContext, QgsProcessingException,
                       QgsProcessingFeedback, QgsProcessingMultiStepFeedback,
                       QgsProcessingParameterDefinition, QgsProcessingParameterFeatureSink,
                       QgsProcessingParameterFeatureSource, QgsProcessingParameterMultipleLayers,
                       QgsProcessingParameterString, QgsProcessingUtils, QgsVectorLayer, QgsWkbTypes)
from qgis.PyQt.QtGui import QIcon

from .forms import Option, options_of
from .layers import ROW, Scratch, Source, fields_of, pour
from .ogr2ogr import ogr2ogr, staged, what_is_missing

Values = dict[str, Any]


class DriverTool(QgsProcessingAlgorithm):
    title: str
    summary: str
    keywords: str
    driver: str
    # ogr2ogr's flags for the driver's options.
    option_flags: tuple[str, ...]
    fields_from = "INPUT"
    # Copying layers, running the driver, and any more that the progress bar covers.
    steps = 2

    def name(self) -> str:
        return self.title.lower().replace(" ", "")

    def displayName(self) -> str:
        return self.title

    def shortDescription(self) -> str:
        return self.summary

    def shortHelpString(self) -> str:
        front = [option for option in self.form() if option.is_common]
        return "\n".join([self.summary, *(f"<b>{option.label}.</b> {option.help}" for option in front),
                          what_is_missing()]).strip()

    def tags(self) -> list[str]:
        return self.keywords.split()

    def icon(self) -> QIcon:
        return self.provider().icon() if self.provider() else super().icon()

    def createInstance(self) -> "DriverTool":
        return type(self)()

    def canExecute(self) -> tuple[bool, str]:
        return not what_is_missing(), what_is_missing()

    def options(self) -> list[Option]:
        return [option for option in options_of(self.driver, self.option_flags) if option.key != "PROGRESS"]

    def form(self) -> list[Option]:
        """The options that have a parameter each. One with a * in its key goes in EXTRA."""
        return sorted((option for option in self.options() if "*" not in option.key),
                      key=lambda option: not option.is_common)

    def initAlgorithm(self, _: Values | None = None) -> None:
        for parameter in self.inputs():
            self.addParameter(parameter)
        for option in self.form():
            self.add(option.parameter(self.fields_from), option.help, advanced=not option.is_common)
        extra = QgsProcessingParameterString("EXTRA", "More options, a KEY=VALUE on each line",
                                             multiLine=True, optional=True)
        open_ended = [f"{option.key}: {option.help}" for option in self.options() if "*" in option.key]
        self.add(extra, " ".join(open_ended), advanced=True)
        self.addParameter(self.destination())

    def add(self, parameter: QgsProcessingParameterDefinition, help: str, advanced: bool) -> None:
        parameter.setHelp(help)
        if advanced:
            parameter.setFlags(parameter.flags() | QgsProcessingParameterDefinition.Flag.FlagAdvanced)
        self.addParameter(parameter)

    def inputs(self) -> list[QgsProcessingParameterDefinition]:
        return [QgsProcessingParameterFeatureSource("INPUT", "Input layer",
                                                    [QgsProcessing.SourceType.TypeVector])]

    def source(self, values: Values, scratch: Scratch) -> Source:
        return scratch.vector(values.get("INPUT"))

    def option_words(self, values: Values, source: Source, scratch: Scratch) -> list[str]:
        words = [self.option_flags[-1], "PROGRESS=YES"]
        for option in self.form():
            if text := option.text(self.parameterDefinition(option.name), values.get(option.name),
                                   scratch.context, source.crs, lambda layer: scratch.vector(layer).joined()):
                words += [option.flag, f"{option.key}={text}"]
        for line in filter(str.strip, self.parameterAsString(values, "EXTRA", scratch.context).splitlines()):
            key = line.partition("=")[0].strip().upper()
            flags = [option.flag for option in self.options() if fnmatch.fnmatchcase(key, option.key)]
            # The driver refuses a key that it does not know, and suggests the nearest.
            words += [(flags or self.option_flags)[0], line.strip()]
        return words

    def processAlgorithm(self, values: Values, context: QgsProcessingContext,
                         feedback: QgsProcessingFeedback | None) -> Values:
        if missing := what_is_missing():
            raise QgsProcessingException(missing)
        feedback = feedback or QgsProcessingFeedback()
        steps = QgsProcessingMultiStepFeedback(self.steps, feedback)
        folder = mkdtemp(dir=QgsProcessingUtils.tempFolder())
        try:
            scratch = Scratch(Path(folder), context, steps)
            source = self.source(values, scratch)
            output = self.produce(values, source, self.option_words(values, source, scratch), scratch)
        finally:
            # Windows keeps a file that QGIS still has open. QGIS empties this folder as it ends.
            shutil.rmtree(folder, ignore_errors=True)
        feedback.setProgress(100)
        return {"OUTPUT": output}

    def destination(self) -> QgsProcessingParameterDefinition:
        raise NotImplementedError

    def produce(self, values: Values, source: Source, words: list[str], scratch: Scratch) -> str:
        raise NotImplementedError


class LayerTool(DriverTool):
    """A prefix driver. Its result goes wherever Processing can put features, once all of it is there."""
    option_flags = ("-oo",)
    steps = 3
    result: str
    keeps_features = True

    def destination(self) -> QgsProcessingParameterDefinition:
        return QgsProcessingParameterFeatureSink("OUTPUT", self.result)

    def produce(self, values: Values, source: Source, words: list[str], scratch: Scratch) -> str:
        path = scratch.new_file(source.scratch_format())
        id_column = (source.id_column if self.keeps_features else None) or ROW
        words += [word for option in source.scratch_options(id_column) for word in ("-lco", option)]
        if id_column != ROW:
            words += ["-preserve_fid"]
        if self.keeps_features and QgsWkbTypes.isMultiType(source.geometry_type):
            words += ["-nlt", "PROMOTE_TO_MULTI"]
        scratch.feedback.setCurrentStep(1)
        ogr2ogr([path, *source.words(f"{self.driver}:"), "-nln", "result", *words], scratch.feedback)
        scratch.feedback.setCurrentStep(2)
        return self.deliver(values, QgsVectorLayer(path), source, scratch)

    def deliver(self, values: Values, result: QgsVectorLayer, source: Source, scratch: Scratch) -> str:
        if not result.isValid():
            raise QgsProcessingException(f"{source.title} gives no layer with geometry. Pick a layer of "
                                         "lines, polygons or points.")
        first, kind = int(result.fields()[0].name() == ROW), result.wkbType()
        # The SQLite format keeps M, but declares it as Z.
        if self.keeps_features and QgsWkbTypes.hasM(source.geometry_type):
            kind = QgsWkbTypes.zmType(kind, QgsWkbTypes.hasZ(source.geometry_type), True)
        fields = fields_of(result.fields().toList()[first:])
        sink, name = self.parameterAsSink(values, "OUTPUT", scratch.context, fields, kind, result.crs())
        if sink is None:
            raise QgsProcessingException(self.invalidSinkError(values, "OUTPUT"))
        pour(result.getFeatures(), result.featureCount(), sink, scratch.feedback,
             lambda feature: list(feature.attributes()[first:]))
        # QGIS gives WGS 84 to a temporary layer that has no CRS.
        if (temporary := scratch.context.temporaryLayerStore().mapLayer(name)) is not None:
            temporary.setCrs(result.crs())
        return str(name)


class FileTool(DriverTool):
    """A tool that takes one or more layers, and writes a file."""

    def inputs(self) -> list[QgsProcessingParameterDefinition]:
        more = QgsProcessingParameterMultipleLayers("MORE_LAYERS", "More layers",
                                                    QgsProcessing.SourceType.TypeVector, optional=True)
        return [*super().inputs(), more]

    def output_path(self, values: Values, context: QgsProcessingContext) -> Path:
        """Each call makes up another name for a temporary output."""
        return Path(self.parameterAsOutputLayer(values, "OUTPUT", context)).absolute()

    def produce(self, values: Values, source: Source, words: list[str], scratch: Scratch) -> str:
        if more := self.parameterAsLayerList(values, "MORE_LAYERS", scratch.context):
            words += [scratch.together([source, *map(scratch.vector, more)])]
        else:
            words += [*source.words(), "-nln", source.title]
            words += ["-unsetFid"] * (source.id_column == ROW)
        return self.write(values, ["-f", self.driver, "-progress", *words], scratch)

    def write(self, values: Values, words: list[str], scratch: Scratch) -> str:
        """Runs ogr2ogr with these words after the destination. Gives the first file that it made."""
        destination = self.output_path(values, scratch.context)
        made: list[Path] = []
        scratch.feedback.setCurrentStep(1)
        with staged(destination, made) as path:
            ogr2ogr([str(path), *words], scratch.feedback)
        for file in made:
            scratch.feedback.pushInfo(f"Wrote {file}: {file.stat().st_size:,} bytes")
        return str(destination if destination in made else made[0])
