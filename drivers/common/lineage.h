// Which packed layer a new layer's features come from, so that packing them again moves no vertex and the
// stated tolerance stays true of the first source.
//
// Where the source's metadata is handed on, it says so explicitly, and the result depends on nothing else.
// But ogr2ogr drops it with -sql and -append, GeoPandas always does, and a writer is told nothing else of its
// source. Nor do the vertices show how often they have been packed. For those callers alone, the plugin
// remembers how the last layers that it read were packed, and the container takes one for the source only if
// the vertices lie on its lattice. Without that, they would get a file that states too small a tolerance.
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

// The metadata item that completes a packing report, and its value.
constexpr const char *lastPackingKey = "LAST_PACKING";
std::string lastPackingOf(const hl_hpk_packing &packing);
// The packing in a layer's metadata, if that has a report. Its lattice is 0 if that item is missing.
std::optional<hl_hpk_packing> declaredBy(CSLConstList metadata);

} // namespace hyperline::Lineage
