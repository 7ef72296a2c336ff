// OGR's field values as the integers, reals and strings that a column holds.
#pragma once

#include <string>

#include "common/gdal_compat.h"
#include <hyperline/hpk.h>

namespace hyperline
{

hl_hpk_column_type columnTypeOf(OGRFieldType type);

// The value may point into the feature or into `buffer`.
hl_hpk_value valueOf(const OGRFeature &feature, int field, std::string &buffer);
// Throws if a stored string does not fit the field's type.
void setValue(OGRFeature &feature, int field, const hl_hpk_value &value);

} // namespace hyperline
