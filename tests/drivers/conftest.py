import pytest
from osgeo import gdal, ogr, osr

for module in (gdal, ogr, osr):
    module.UseExceptions()


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
