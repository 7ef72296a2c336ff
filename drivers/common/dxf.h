// What GDAL's reader of DXF does not pass on.
#pragma once

namespace hyperline
{

// The length of a drawing's unit in metres, from its header. 0 if that does not say.
double dxfUnit(const char *path);

} // namespace hyperline
