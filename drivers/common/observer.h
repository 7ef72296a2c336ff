// How a program that calls GDAL follows and cancels the drivers' work, which GDAL's own progress never sees.
#pragma once

#include <cpl_progress.h>

#include "common/system.h"

// Sets a function for the calling thread, or none. It gets the share done, or a negative number where that is
// not known, and returns false to cancel. The drivers' metadata item HYPERLINE_PLUGIN names the file that
// exports this.
HL_PLUGIN_EXPORT void HyperlineObserve(GDALProgressFunc observer, void *data);

namespace hyperline
{

// False if the observer cancels. It is called at most every few hundredths of a second.
bool tellObserver(double done);
// For loops over features. Throws if the observer cancels.
void checkForCancel();

} // namespace hyperline
