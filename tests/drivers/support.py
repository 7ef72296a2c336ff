"""Running GDAL's programs, and making and reading small layers."""
import re
import subprocess
import threading
import time
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import numpy as np
from osgeo import gdal, ogr, osr
from shapely import wkb

ROOT = Path(__file__).resolve().parents[2]
SAMPLES = ROOT / "sample-data"
COUNTIES, EUROPE, DEM = SAMPLES / "counties.fgb", SAMPLES / "europe.fgb", SAMPLES / "jacksboro.tif"


def run(*command, status=0, **options):
    done = subprocess.run([str(word) for word in command], capture_output=True, **options)
    done.stderr = done.stderr.decode(errors="replace")
    assert done.returncode == status, done.stderr
    return done


def flags(flag, *options):
    return [word for option in options for word in (flag, option)]


def ogr2ogr(*arguments, **options):
    """Runs it to success, and returns its messages."""
    return run("ogr2ogr", *arguments, **options).stderr


def refused(*arguments, **options):
    return ogr2ogr(*arguments, status=1, **options)


def crs_of(code):
    crs = osr.SpatialReference()
    crs.ImportFromEPSG(code)
    crs.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return crs


def line(points):
    return "LINESTRING(" + ",".join(" ".join(repr(float(v)) for v in point) for point in points) + ")"


def polygon(*rings):
    return "POLYGON(" + ",".join(line([*ring, ring[0]])[len("LINESTRING"):] for ring in rings) + ")"


def wander(seed, count, step=1.0, start=(0, 0)):
    angles = np.cumsum(np.random.default_rng(seed).normal(0, 0.3, count))
    return start + step * np.cumsum(np.column_stack([np.cos(angles), np.sin(angles)]), axis=0)


def shore(count, radius, centre=(0, 0)):
    angles = np.linspace(0, 2 * np.pi, count, endpoint=False)
    reach = radius * (1 + 0.2 * np.sin(9 * angles) + 0.02 * np.sin(101 * angles))
    return centre + (reach * [np.cos(angles), np.sin(angles)]).T


def rivers(count=30):
    return [line(wander(seed, 200, start=(150 * (seed % 6), 150 * (seed // 6)))) for seed in range(count)]


def write(path, geometries, epsg=32616, **fields):
    """A GeoPackage layer from WKT or geometries, with a field for each list of values."""
    dataset = ogr.GetDriverByName("GPKG").CreateDataSource(str(path))
    layer = dataset.CreateLayer(Path(path).stem, epsg and crs_of(epsg), options=["SPATIAL_INDEX=NO"])
    types = {int: ogr.OFTInteger, float: ogr.OFTReal, str: ogr.OFTString}
    for name, values in fields.items():
        layer.CreateField(ogr.FieldDefn(name, types[type(values[0])]))
    dataset.StartTransaction()
    for row, geometry in enumerate(geometries):
        feature = ogr.Feature(layer.GetLayerDefn())
        feature.SetGeometry(ogr.CreateGeometryFromWkt(geometry) if isinstance(geometry, str) else geometry)
        for name, values in fields.items():
            feature[name] = values[row]
        layer.CreateFeature(feature)
    dataset.CommitTransaction()
    return str(path)


def raster(path, heights, transform=(-0.5, 1, 0, -0.5, 0, 1), nodata=None, scale=(1, 0)):
    kind = gdal.GDT_Float32 if heights.dtype == "f4" else gdal.GDT_Float64
    dataset = gdal.GetDriverByName("GTiff").Create(path, *heights.shape[::-1], 1, kind)
    dataset.SetGeoTransform(transform)
    band = dataset.GetRasterBand(1)
    band.SetScale(scale[0])
    band.SetOffset(scale[1])
    if nodata is not None:
        band.SetNoDataValue(nodata)
    band.WriteArray(heights)
    return path


def features(path, layer=0, **options):
    dataset = gdal.OpenEx(str(path), gdal.OF_VECTOR, open_options=[f"{k}={v}" for k, v in options.items()])
    return list(iter(dataset.GetLayer(layer).GetNextFeature, None))


def said(path, **options):
    """The warnings that reading a source gives."""
    notes = []
    gdal.PushErrorHandler(lambda kind, number, text: notes.append(text))
    try:
        features(path, **options)
    finally:
        gdal.PopErrorHandler()
    return "\n".join(notes)


def shape(feature):
    return wkb.loads(bytes(feature.geometry().ExportToWkb()))


def shapes(path, layer=0, **options):
    return [shape(feature) for feature in features(path, layer, **options)]


def points(feature):
    geometry = feature.GetGeometryRef()
    while geometry.GetGeometryCount():
        geometry = geometry.GetGeometryRef(0)
    return np.array(geometry.GetPoints())


def metadata(path, layer=0):
    dataset = gdal.OpenEx(str(path), gdal.OF_VECTOR)
    return dataset.GetLayer(layer).GetMetadata()


def wait_until_idle(client):
    """The tasks that Dask's workers have begun run on after an interruption."""
    for _ in range(600):
        states = client.run(lambda dask_worker: [task.state for task in dask_worker.state.tasks.values()])
        if set(sum(states.values(), [])) <= {"memory", "error", "released"}:
            return
        time.sleep(0.05)
    raise TimeoutError("the workers are still busy")


@contextmanager
def serving(folder):
    """Serves a folder on the loopback address, by ranges. Gives its address, and the size of each answer."""
    sent = []

    class Handler(BaseHTTPRequestHandler):

        def do_GET(self):
            path = Path(folder, self.path.lstrip("/"))
            if not path.is_file():
                return self.send_error(404)
            data, wanted = path.read_bytes(), re.fullmatch(r"bytes=(\d*)-(\d*)", self.headers["Range"] or "")
            first, end = 0, len(data)
            if wanted:
                first = int(wanted[1]) if wanted[1] else max(end - int(wanted[2]), 0)
                end = min(int(wanted[2]) + 1, end) if wanted[1] and wanted[2] else end
            self.send_response(206 if wanted else 200)
            self.send_header("Content-Range", f"bytes {first}-{end - 1}/{len(data)}")
            self.send_header("Content-Length", str(end - first))
            self.end_headers()
            if self.command == "GET":
                sent.append(end - first)
                self.wfile.write(data[first:end])

        do_HEAD = do_GET

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.02]).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}", sent
        finally:
            server.shutdown()
