"""Vector data as the page asks for it: the features in a box.

Each request opens its files anew, since a GDAL dataset belongs to one thread.
"""
import json
import os
import struct
from typing import Any, Iterator

from osgeo import gdal, ogr, osr

Box = tuple[float, float, float, float]

for module in gdal, ogr, osr:
    module.UseExceptions()


def open_vector(name: str) -> Any:
    try:
        return gdal.OpenEx(name, gdal.OF_VECTOR | gdal.OF_VERBOSE_ERROR)
    except RuntimeError:
        driver = gdal.IdentifyDriverEx(name, gdal.OF_RASTER)
        if driver and not driver.GetMetadataItem(gdal.DCAP_VECTOR):
            raise RuntimeError(f"{name} is a raster; for its contours, name it as "
                               f"CONTOUR:INTERVAL=20:{name}") from None
        raise


def layers_of(dataset: Any) -> list[Any]:
    return [dataset.GetLayer(number) for number in range(dataset.GetLayerCount())]


def differ(one: Any, other: Any) -> bool:
    return one is not None and other is not None and not one.IsSame(other)


def frame(content: bytes) -> bytes:
    return struct.pack("<I", len(content)) + content


def record(**members: object) -> bytes:
    # GDAL gives bytes for text that is not UTF-8.
    return frame(json.dumps(members, default=lambda text: text.decode(errors="replace")).encode())


def features_in(name: str, layer_key: int | str, box: Box, crs: Any = None) -> Iterator[bytes]:
    """Two frames for each feature: its id and attributes as JSON, and its WKB, moved into `crs` if given."""
    dataset = open_vector(name)
    layer = dataset.GetLayer(layer_key)
    if layer is None:
        raise RuntimeError(f"it has no layer {layer_key}")
    fields = [field.GetName() for field in layer.schema]
    own = layer.GetSpatialRef()
    transformation = osr.CoordinateTransformation(own, crs) if differ(crs, own) else None
    # A box in one CRS may have no image in another, so those geometries are chosen once they are moved.
    if transformation is None:
        layer.SetSpatialFilterRect(*box)
    for feature in layer:
        geometry = feature.GetGeometryRef()
        if geometry is None or geometry.IsEmpty():
            continue
        if geometry.HasCurveGeometry():
            geometry = geometry.GetLinearGeometry()
        if transformation is not None:
            geometry.Transform(transformation)
        west, east, south, north = geometry.GetEnvelope()
        if west <= box[2] and box[0] <= east and south <= box[3] and box[1] <= north:
            geometry.FlattenTo2D()
            properties = {field: feature.GetFieldAsString(n) if feature.IsFieldSetAndNotNull(n) else None
                          for n, field in enumerate(fields)}
            yield record(id=str(feature.GetFID()), properties=properties) + frame(geometry.ExportToIsoWkb())


class Source:
    """What a packed file was made from. `pairs` has the number of its layer for each packed one's."""

    def __init__(self, name: str, packed: str) -> None:
        self.name, self.packed = name, packed
        datasets = [open_vector(path) for path in (packed, name)]
        ours, theirs = ({layer.GetName(): number for number, layer in enumerate(layers_of(dataset))
                         if layer.GetGeomType() != ogr.wkbNone} for dataset in datasets)
        self.pairs = {ours[layer]: theirs[layer] for layer in ours if layer in theirs}
        if len(ours) == len(theirs) == 1:
            self.pairs = dict(zip(ours.values(), theirs.values()))
        if not self.pairs:
            raise RuntimeError(f"no layer of {name} ({', '.join(theirs)}) has the name of one of "
                               f"{packed} ({', '.join(ours)})")
        self.size = sum(map(os.path.getsize, filter(os.path.isfile, datasets[1].GetFileList() or [])))
        self.has_same_layers = len(self.pairs) == len(ours) == len(theirs)

    def description(self) -> dict[str, object]:
        return {"name": os.path.basename(self.name), "size": self.size or None, "layers": list(self.pairs),
                "hasSameLayers": self.has_same_layers}

    def features(self, packed_layer: int, box: Box) -> Iterator[bytes]:
        """In the packed layer's CRS."""
        packed = open_vector(self.packed)
        crs = packed.GetLayer(packed_layer).GetSpatialRef()
        yield from features_in(self.name, self.pairs[packed_layer], box, crs)
