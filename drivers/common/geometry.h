// Between OGR's geometries and CRSs and the library's.
#pragma once

#include <hyperline/shapes.h>
#include <hyperline/units.h>

#include <memory>
#include <vector>

#include "common/failure.h"
#include "common/gdal_compat.h"

namespace hyperline
{

struct Release {
    void operator()(hl_shapes *shapes) const { hl_shapes_free(shapes); }
    void operator()(OGRSpatialReference *crs) const { crs->Release(); }
};

using Shapes = std::unique_ptr<hl_shapes, Release>;
using Crs = std::unique_ptr<OGRSpatialReference, Release>;
using Geometry = std::unique_ptr<OGRGeometry>;
using Feature = std::unique_ptr<OGRFeature>;

struct Bytes : hl_bytes {
    Bytes() : hl_bytes() {}
    Bytes(const Bytes &) = delete;
    Bytes &operator=(const Bytes &) = delete;
    ~Bytes() { hl_bytes_free(this); }
};

Shapes newShapes();

// WKT 2; empty for no CRS.
std::string wktOf(const OGRSpatialReference *crs);
// Takes what ogr2ogr -a_srs takes.
Crs crsFromText(const std::string &text);
bool isDefined(const OGRSpatialReference *crs);
bool latitudeComesFirst(const OGRSpatialReference &crs);
hl_ground groundOf(const OGRSpatialReference *crs);

// Replaces the circular arcs of some features by chords that keep their topology, within `tolerance` unless
// that is 0. Throws on failure.
void linearize(std::vector<Feature> &features, double tolerance);

// Leaves `wkb` empty for a null geometry.
void exportWkb(const OGRGeometry *geometry, std::vector<unsigned char> &wkb);
// Gives a null geometry for no bytes.
Geometry importWkb(const void *wkb, size_t size, const OGRSpatialReference *crs);

} // namespace hyperline
