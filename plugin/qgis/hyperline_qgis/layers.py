"""QGIS's layers as sources that another process can open."""
from __future__ import annotations

import json
import os
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Callable, Iterable
from xml.etree.ElementTree import Element, ElementTree, SubElement

from osgeo import gdal
from qgis.core import (QgsCoordinateReferenceSystem, QgsFeature, QgsFeatureRequest, QgsFeatureSink, QgsField,
                       QgsFields, QgsProcessingContext, QgsProcessingException, QgsProcessingFeatureSource,
                       QgsProcessingFeedback, QgsProcessingUtils, QgsProviderRegistry, QgsRasterFileWriter,
                       QgsRasterLayer, QgsRasterNuller, QgsRasterPipe, QgsVectorFileWriter, QgsVectorLayer,
                       QgsWkbTypes)
from qgis.PyQt.QtCore import QVariant

from .ogr2ogr import stop_if_cancelled

# The id column of a scratch file. The usual one, fid, is often the name of a field as well.
ROW = "hyperline_row"
NOT_IN_GEOPACKAGE = QVariant.List, QVariant.StringList, QVariant.Time
TABLE_NAME = re.compile(r"(?i)(?!gpkg|sqlite|rtree|geometry_columns|spatial_ref_sys)[^\W_][\w .-]*")


@dataclass
class Source:
    path: str
    title: str = ""
    crs: QgsCoordinateReferenceSystem = field(default_factory=QgsCoordinateReferenceSystem)
    fields: QgsFields = field(default_factory=QgsFields)
    geometry_type: int = QgsWkbTypes.Type.Unknown
    layer: str | None = None
    id_column: str | None = None

    def scratch_format(self) -> str:
        """A GeoPackage would turn lists and times into text, and put a stand-in where there is no CRS."""
        fits = self.crs.isValid() and not any(one.type() in NOT_IN_GEOPACKAGE for one in self.fields)
        return "GPKG" if fits else "SQLite"

    def scratch_options(self, id_column: str) -> list[str]:
        return [f"FID={id_column}", "GEOMETRY_NAME=hyperline_geometry",
                "SPATIAL_INDEX=NO" if self.scratch_format() == "GPKG" else "LAUNDER=NO"]

    def words(self, prefix: str = "") -> list[str]:
        """As ogr2ogr takes it."""
        return [prefix + self.path, self.layer] if self.layer else [prefix + self.path]

    def joined(self) -> str:
        """As BREAKLINES and BOUNDARY take it."""
        return f"{self.path}|layername={self.layer}" if self.layer else self.path

    def layer_name(self) -> str:
        dataset = None if self.layer else gdal.OpenEx(self.path, gdal.OF_VECTOR)
        return str(dataset.GetLayer(0).GetName() if dataset else self.layer)


def shows_its_file(layer: QgsVectorLayer, address: dict[str, Any]) -> bool:
    """Whether GDAL finds in the file just what QGIS shows: no filter, edit, join or other CRS."""
    provider = layer.dataProvider()
    return bool(
        layer.providerType() == "ogr" and os.path.exists(address["path"])
        and not any(value for key, value in address.items() if key not in ("path", "layerName"))
        and (address["layerName"] or provider.subLayerCount() == 1)
        and not (address["layerName"] or "").startswith("-")
        and not layer.subsetString() and not layer.isModified() and layer.crs() == provider.crs()
        and layer.fields().names() == provider.fields().names()
        and (provider.encoding() == "UTF-8" or not layer.isSpatial()))


def raster_shows_its_file(layer: QgsRasterLayer) -> bool:
    provider = layer.dataProvider()
    return bool(
        layer.providerType() == "gdal" and "/vsimem/" not in layer.source() and "|" not in layer.source()
        and layer.crs() == provider.crs()
        and not any(provider.userNoDataValues(band)
                    or provider.useSourceNoDataValue(band) != provider.sourceHasNoDataValue(band)
                    for band in range(1, layer.bandCount() + 1)))


def pour(features: Iterable[QgsFeature], total: int, sink: QgsFeatureSink, feedback: QgsProcessingFeedback,
         attributes_of: Callable[[QgsFeature], list[Any]]) -> None:
    for count, feature in enumerate(features):
        stop_if_cancelled(feedback)
        feature.setAttributes(attributes_of(feature))
        if not sink.addFeature(feature, QgsFeatureSink.Flag.FastInsert):
            raise QgsProcessingException(f"cannot write feature {feature.id()}: {sink.lastError()}")
        if count < total:
            feedback.setProgress(100 * count // total)


def fields_of(members: Iterable[QgsField]) -> QgsFields:
    fields = QgsFields()
    for member in members:
        fields.append(member)
    return fields


def saving_options(copy: Source) -> QgsVectorFileWriter.SaveVectorOptions:
    options = QgsVectorFileWriter.SaveVectorOptions()
    options.driverName, options.layerOptions = copy.scratch_format(), copy.scratch_options(ROW)
    # Messages give this name, so it is the title if that is safe as a table's.
    options.layerName = copy.title if TABLE_NAME.fullmatch(copy.title) else "copy"
    if options.driverName == "SQLite" and copy.geometry_type == QgsWkbTypes.Type.NoGeometry:
        # Beside the tables that describe geometry, a plain one is hidden.
        options.datasourceOptions = ["METADATA=NO"]
    return options


class Scratch:
    """A folder for copies of the layers that are not simply files."""

    def __init__(self, folder: Path, context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> None:
        self.folder, self.context, self.feedback = folder, context, feedback
        self.count = 0

    def new_file(self, extension: str) -> str:
        self.count += 1
        return str(self.folder / f"{self.count}.{extension.lower()}")

    def vector(self, value: Any, alone: bool = False) -> Source:
        """From any value of a feature source parameter. `alone` hides the other layers of its file."""
        layer = value
        if isinstance(value, str):
            layer = QgsProcessingUtils.mapLayerFromString(value, self.context, True,
                                                          QgsProcessingUtils.LayerHint.Vector)
        if isinstance(layer, QgsVectorLayer):
            address = QgsProviderRegistry.instance().decodeUri("ogr", layer.source())
            # Processing names a layer that it has loaded itself after the file.
            if address["layerName"] and self.context.temporaryLayerStore().mapLayer(layer.id()) is not None:
                layer.setName(address["layerName"])
            if shows_its_file(layer, address) and not (alone and layer.dataProvider().subLayerCount() > 1):
                keys = (layer.fields()[i].name() for i in layer.primaryKeyAttributes())
                return Source(os.path.abspath(address["path"]), layer.name(), layer.crs(), layer.fields(),
                              layer.wkbType(), address["layerName"] or None, next(keys, None))
        features = QgsProcessingUtils.variantToSource(value, self.context)
        if features is None:
            raise QgsProcessingException(f"cannot load the layer {value}: give a file, or a vector layer of "
                                         "the project")
        return self.copy(features)

    def copy(self, source: QgsProcessingFeatureSource) -> Source:
        """It keeps the features' ids, which messages name."""
        copy = Source("", source.sourceName(), source.sourceCrs(), source.fields(), source.wkbType(), None,
                      ROW)
        copy.path = self.new_file(copy.scratch_format())
        # QGIS cannot write a map, so it goes as JSON text.
        maps = [one.type() == QVariant.Map for one in copy.fields]
        fields = [QgsField(one.name(), QVariant.String) if is_map else one
                  for one, is_map in zip(copy.fields, maps)]

        def attributes_of(feature: QgsFeature) -> list[Any]:
            return [feature.id(), *(json.dumps(value) if is_map and isinstance(value, (dict, list)) else value
                                    for value, is_map in zip(feature.attributes(), maps))]

        writer = QgsVectorFileWriter.create(copy.path, fields_of([QgsField(ROW, QVariant.LongLong), *fields]),
                                            copy.geometry_type, copy.crs, self.context.transformContext(),
                                            saving_options(copy))
        if writer.hasError():
            raise QgsProcessingException(f"cannot copy {copy.title}: {writer.errorMessage()}")
        # The drivers take invalid polygons as they are.
        features = source.getFeatures(QgsFeatureRequest(),
                                      QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks)
        pour(features, source.featureCount(), writer, self.feedback, attributes_of)
        return copy

    def raster(self, layer: QgsRasterLayer) -> Source:
        if raster_shows_its_file(layer):
            return Source(layer.source(), layer.name(), layer.crs())
        provider, nuller, pipe = layer.dataProvider().clone(), QgsRasterNuller(), QgsRasterPipe()
        if not provider.xSize():
            raise QgsProcessingException(f"{layer.name()} has no grid of its own: export a part of it first")
        for band in range(1, provider.bandCount() + 1):
            nuller.setNoData(band, provider.userNoDataValues(band))
        pipe.set(provider)
        pipe.insert(1, nuller)
        path = self.new_file("tif")
        if QgsRasterFileWriter(path).writeRaster(pipe, provider.xSize(), provider.ySize(), provider.extent(),
                                                 layer.crs(), self.context.transformContext()):
            raise QgsProcessingException(f"cannot copy {layer.name()} to {path}")
        return Source(path, layer.name(), layer.crs())

    def together(self, sources: list[Source]) -> str:
        """A VRT file in which each has its title for a name, with a number if that is taken."""
        root, taken = Element("OGRVRTDataSource"), set()
        for source in sources:
            names = (f"{source.title}_{n}" if n > 1 else source.title for n in range(1, len(sources) + 1))
            name = next(name for name in names if name.lower() not in taken)
            taken.add(name.lower())
            node = SubElement(root, "OGRVRTLayer", name=name)
            SubElement(node, "SrcDataSource").text = source.path
            SubElement(node, "SrcLayer").text = source.layer_name()
            if source.id_column == ROW:
                SubElement(node, "FID", name="")
        path = self.new_file("vrt")
        ElementTree(root).write(path, encoding="utf-8")
        return path
