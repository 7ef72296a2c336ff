// Points, or the rows of a table, joined in their order into one line for each group.
#pragma once

#include <hyperline/smooth.h>

#include <map>

#include "process/shared/derived_layer.h"
#include "process/shared/point_table.h"
#include <hyperline/sources.h>

namespace hyperline
{

class JoinedLayer final : public DerivedLayer
{
  public:
    JoinedLayer(ProcessDataset &dataset, OGRLayer &points);
    JoinedLayer(ProcessDataset &dataset, std::unique_ptr<Table> table);

    // Reads the rows, so that their faults show before any output is touched.
    bool check() override;

    // The FAIR_MOVE of each vertex of a curve.
    std::vector<uint8_t> fairMoves(GIntBig id) const;

  private:
    // The points in the order of the source. Z and M are empty where there are none.
    struct Rows {
        std::vector<hl_point> points;
        std::vector<double> z, m;
        std::vector<uint32_t> groups;
        std::vector<GIntBig> numbers;
        std::vector<uint8_t> moves;
    };

    JoinedLayer(ProcessDataset &dataset, const char *name);
    OGRFeature &addRow(Rows &rows, const std::string &group, GIntBig number, hl_point point,
                       const char *move);
    Rows readTable();
    Rows readPoints();
    void join(const Rows &rows);
    void rewind() override;
    Feature produce() override;

    const hl_smooth_source_options options_;
    const hl_smooth_options smoothing_;
    const char *const zField_;
    OGRLayer *source_ = nullptr;
    std::unique_ptr<Table> table_;
    std::vector<Feature> curves_; // without their geometry
    std::map<std::string, size_t> groups_;
    Shapes lines_;
    std::vector<std::vector<uint8_t>> moves_; // for each curve
    size_t next_ = 0;
};

// The FAIR_MOVE of each vertex of a source's feature, or one for all of them. `field` may be null.
std::vector<uint8_t> fairMovesOf(const OGRLayer &source, const OGRFeature &feature, const char *field,
                                 hl_fair_move usual);

// The field that OFFSET_FIELD names; -1 for none, or for the M values.
int offsetField(const OGRFeatureDefn &definition, const char *name);

} // namespace hyperline
