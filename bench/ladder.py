"""One real coast as the scale is halved again and again."""
from pathlib import Path

from osgeo import gdal

from .corpus import data
from .harness import SCRATCH, conversion

SCALES = [4_000_000 * 2**step for step in range(6)]


def coast() -> Path:
    SCRATCH.mkdir(parents=True, exist_ok=True)
    path = SCRATCH / "ladder.gpkg"
    gdal.VectorTranslate(str(path), str(data("europe.fgb")), where="name = 'Norway'", dstSRS="EPSG:3035")
    return path


def run() -> None:
    source = coast()
    print("| Scale | Tolerance | Vertices | Packing factor | Bytes |\n|---|---|---|---|---|")
    for scale in SCALES:
        packed = conversion("ladder.hpk", source, "-lco", f"SCALE={scale}").once().output
        dataset = gdal.OpenEx(str(packed))
        report = dataset.GetLayer(0).GetMetadata()
        print(
            f"| 1:{scale:,} | {report['TOLERANCE']} | {report['VERTICES_OUT']} of {report['VERTICES_IN']} | "
            f"{report['PACKING_FACTOR']} | {packed.stat().st_size:,} |")
