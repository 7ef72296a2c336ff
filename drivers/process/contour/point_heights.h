// Scattered heights, from a table or from the points and lines of a layer.
#pragma once

#include "process/contour/coded_points.h"
#include "process/contour/raster_heights.h"
#include "process/shared/point_table.h"

namespace hyperline
{

// Which of a layer's geometries give heights, and where those are.
struct HeightChoice {
    const char *field; // null for Z
    const char *where; // null for every feature
    NoData nodata;
    const char *codes, *codeField; // each may be null
    // Without points, the lines are breaklines, and one with no heights is kept to be draped.
    bool points = true, lines = true, rings = true;
    double arcTolerance = 0; // of the chords for circular arcs; 0 for the default
};

// The share of a job's tolerance that is too small to matter, for those chords. 0 if it has no tolerance.
double arcToleranceFor(const hl_contour_options &options);

// The constructors throw on failure, and count what they leave out in a message.
class PointHeights
{
  public:
    PointHeights(Table &table, const HeightChoice &choice, Reporter &reporter);
    // `into` may be null.
    PointHeights(OGRLayer &layer, const HeightChoice &choice, Reporter &reporter,
                 OGRCoordinateTransformation *into = nullptr);

    // Throws if a layer has no heights to give.
    static void check(OGRLayer &layer, const HeightChoice &choice);

    // Starts a job on these heights.
    void start(hl_contour_options options, hl_contours **job);
    Shapes takeLines() { return std::move(lines_); }

  private:
    bool isHeight(double z) const;
    void add(hl_point point, double z, GIntBig origin);
    // Such as "row 7 (point 906, CP1)" or "feature 12".
    std::string nameOf(size_t point) const;
    // Moves the points from `first` on into a line.
    void endLine(size_t first, GIntBig id, bool withHeights);

    double missing_;
    CodedPoints coded_;
    std::vector<hl_point> points_;
    std::vector<double> z_;
    std::vector<GIntBig> origins_; // each point's row of the table, or its feature's id
    const Table *table_ = nullptr;
    Shapes lines_ = newShapes();
};

} // namespace hyperline
