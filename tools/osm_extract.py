"""Writes sample-data/suburb.osm.pbf from suburb.gpkg, as an extract for the manual's recipe.

The format is described at https://wiki.openstreetmap.org/wiki/PBF_Format. The ids are made up.
"""
import struct
import zlib
from typing import Any, Iterable, Iterator

import numpy as np
from osgeo import gdal

from bench.corpus import SAMPLES
from oracle.measure import paths_of

UNITS_IN_DEGREE = 10**7


def varint(number: int) -> bytes:
    rest = number >> 7
    return bytes([number & 127 | 128]) + varint(rest) if rest else bytes([number])


def field(tag: int, value: int | bytes) -> bytes:
    if isinstance(value, int):
        return varint(tag << 3) + varint(value)
    return varint(tag << 3 | 2) + varint(len(value)) + value


def differences(numbers: Iterable[int]) -> bytes:
    steps = np.diff([0, *numbers]).tolist()
    return b"".join(varint(2 * step if step >= 0 else -2 * step - 1) for step in steps)


def block(kind: bytes, content: bytes) -> bytes:
    blob = field(2, len(content)) + field(3, zlib.compress(content, 9))
    header = field(1, kind) + field(3, len(blob))
    return struct.pack(">I", len(header)) + header + blob


def ways(dataset: Any) -> Iterator[tuple[str, str, list[tuple[int, int]]]]:
    """The key, the value and the nodes of each road, and of each building's outer ring."""
    for name, key in ("buildings", "building"), ("roads", "highway"):
        for feature in dataset.GetLayerByName(name):
            path = next(paths_of(feature.geometry())) * UNITS_IN_DEGREE
            yield key, feature[key], [(round(x), round(y)) for x, y in path]


def main() -> None:
    dataset = gdal.VectorTranslate("", str(SAMPLES / "suburb.gpkg"), format="Memory", dstSRS="EPSG:4326")
    nodes: dict[tuple[int, int], int] = {}
    words, group = {"": 0}, b""
    for number, (key, value, points) in enumerate(ways(dataset), 1):
        tag = [varint(words.setdefault(word, len(words))) for word in (key, value)]
        members = differences(nodes.setdefault(point, len(nodes) + 1) for point in points)
        group += field(3, field(1, number) + field(2, tag[0]) + field(3, tag[1]) + field(8, members))
    longitudes, latitudes = zip(*nodes)
    dense = (field(1, differences(nodes.values())) + field(8, differences(latitudes)) +
             field(9, differences(longitudes)))
    table = field(1, b"".join(field(1, word.encode()) for word in words))
    (SAMPLES / "suburb.osm.pbf").write_bytes(
        block(b"OSMHeader", field(4, b"OsmSchema-V0.6") + field(4, b"DenseNodes")) +
        block(b"OSMData", table + field(2, field(2, dense))) + block(b"OSMData", table + field(2, group)))


if __name__ == "__main__":
    main()
