// The subcommands of GDAL's `gdal` program: vector generalize, vector smooth and vector contour.
#pragma once

namespace hyperline
{

// The drivers must be registered first. It does nothing before GDAL 3.12, which lets no plugin add a command.
void declareCommands();

} // namespace hyperline
