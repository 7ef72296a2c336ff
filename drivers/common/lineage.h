// Which packed layers a new layer's features may come from. ogr2ogr hands a source's metadata on, but not
// with -sql or -append, and a script does not. So the plugin remembers how the last layers that it read were
// packed, and the container checks each against the vertices.
#pragma once

#include <cpl_string.h>

#include <optional>
#include <vector>

#include <hyperline/hpk.h>

namespace hyperline::Lineage
{

void remember(const hl_hpk_packing &packing);
// Changes whenever remembered() does. It is 0 at first.
unsigned generation();
// The latest first.
std::vector<hl_hpk_packing> remembered();

// The bounds in a layer's metadata, if that has a packing report.
std::optional<hl_hpk_packing> declaredBy(CSLConstList metadata);

} // namespace hyperline::Lineage
