// The drivers that the plugin registers.
#pragma once

#include <memory>

#include "common/gdal_compat.h"

namespace hyperline
{

void describeDriver(GDALDriver &driver, const char *name, const char *longName);
// Declares every field type and kind of geometry, so that ogr2ogr converts none on the way in.
void acceptEverything(GDALDriver &driver);

std::unique_ptr<GDALDriver> hpkDriver();
std::unique_ptr<GDALDriver> generalizeDriver();
std::unique_ptr<GDALDriver> smoothDriver();
std::unique_ptr<GDALDriver> contourDriver();
std::unique_ptr<GDALDriver> plotDriver();

} // namespace hyperline
