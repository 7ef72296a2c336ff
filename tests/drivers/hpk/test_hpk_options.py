"""An option that has no effect on an .hpk file draws a warning, and one that has draws none."""
from pathlib import Path

import pytest
from osgeo import gdal

import hyperline
from support import write

FLAT, RAISED = "LINESTRING(0 0,9 9)", "LINESTRING ZM(0 0 1 2,9 9 3 4)"


def warnings_of(call):
    heard = []
    gdal.PushErrorHandler(lambda level, number, message: heard.append(message))
    try:
        call()
    finally:
        gdal.PopErrorHandler()
    return [message for message in heard if "no effect" in message]


@pytest.mark.parametrize("geometries,options,idle", [
    ([FLAT], "TOLERANCE=1 Z_TOLERANCE=1", "Z_TOLERANCE"),
    ([FLAT], "TOLERANCE=1 M_TOLERANCE=1", "M_TOLERANCE"),
    ([FLAT, RAISED], "TOLERANCE=1 Z_TOLERANCE=1 M_TOLERANCE=1", None),
    ([FLAT], "TOLERANCE=1 SCALE=5000", "SCALE"),
    ([FLAT], "PAPER_TOLERANCE=1mm", "PAPER_TOLERANCE"),
    ([FLAT], "PAPER_TOLERANCE=1mm SCALE=5000", None),
    ([None], "ORDER=HILBERT", "no new layer has geometry"),
])
def test_a_layers_option(geometries, options, idle):
    source = write("a.gpkg", geometries)
    kind = "NONE" if geometries == [None] else None
    heard = warnings_of(lambda: gdal.VectorTranslate("a.hpk", source, layerCreationOptions=options.split(),
                                                     geometryType=kind))
    assert [idle in message for message in heard] == ([True] if idle else [])


@pytest.mark.parametrize("given_again", [False, True])
def test_a_packing_option_at_opening_counts_only_if_a_new_layer_gets_it(given_again):
    gdal.VectorTranslate("a.hpk", write("a.gpkg", [FLAT]), layerCreationOptions=["TOLERANCE=1"])

    def update():
        dataset = gdal.OpenEx("a.hpk", gdal.OF_VECTOR | gdal.OF_UPDATE, open_options=["TOLERANCE=2"])
        dataset.CreateLayer("more", options=["TOLERANCE=2"] if given_again else [])

    assert len(warnings_of(update)) == (0 if given_again else 1)


def test_packed_bytes_are_not_called_a_damaged_file():
    Path("a.hpk").write_bytes(hyperline.pack([(0, 0), (9, 9)], tolerance=1))
    with pytest.raises(RuntimeError, match=r"not an \.hpk file: read them with hyperline\.unpack"):
        gdal.OpenEx("a.hpk", gdal.OF_VECTOR)
