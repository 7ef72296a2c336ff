// What an attribute filter needs of a feature, so that the rest is decoded only for those that pass.
#pragma once

#include <ogr_swq.h>

#include <optional>
#include <vector>

#include "common/gdal_compat.h"
#include <hyperline/hpk.h>

namespace hyperline
{

class AttributeFilter
{
  public:
    // Borrows the query. `columns` has the container's column for each field.
    AttributeFilter(OGRFeatureQuery &query, const OGRFeatureDefn &definition,
                    const std::vector<size_t> &columns);

    bool uses(int field) const;
    // Whether it looks at anything but the fields and the id.
    bool needsWholeFeature() const { return needsWholeFeature_; }
    // False if plain comparisons show that GDAL would refuse the feature. It is several times as quick.
    bool mayAccept(const hl_hpk_feature &stored) const { return mayHold(root_, stored); }

  private:
    struct Column {
        size_t number;
        OGRFieldType type;
    };

    void survey(const swq_expr_node &node, const OGRFeatureDefn &definition);
    bool mayHold(const swq_expr_node &node, const hl_hpk_feature &stored) const;

    const swq_expr_node &root_;
    std::vector<Column> columns_;
    std::vector<bool> used_;
    bool needsWholeFeature_ = false;
};

} // namespace hyperline
