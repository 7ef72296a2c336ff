// Fields that options name.
#pragma once

#include <string>

#include "common/gdal_compat.h"

namespace hyperline
{

// "the fields are a, b", for a message.
std::string listOfFields(const OGRFeatureDefn &definition);

// Throws if there is no such field. `key` is the option that names it.
int namedField(const OGRFeatureDefn &definition, const char *key, const char *name);

// NaN where there is no value. Throws for text that is not a number.
double numberIn(const OGRFeature &feature, int field);

} // namespace hyperline
