// The drivers that the plugin registers.
#pragma once

#include <memory>

#include "common/gdal_compat.h"

namespace hyperline
{

// A vector driver with the metadata that all of them share.
std::unique_ptr<GDALDriver> newDriver(const char *name, const char *longName);
// Declares every field type and kind of geometry, so that ogr2ogr converts none on the way in.
void acceptEverything(GDALDriver &driver);

std::unique_ptr<GDALDriver> hpkDriver();

} // namespace hyperline
