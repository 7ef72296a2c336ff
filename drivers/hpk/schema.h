// OGR's descriptions of fields, CRSs, domains and metadata, as the properties that docs/format.md lists.
#pragma once

#include <map>

#include "common/geometry.h"
#include <hyperline/hpk.h>

namespace hyperline
{

using Domains = std::map<std::string, std::unique_ptr<OGRFieldDomain>>;

// The last value of a key, or `absent`.
const char *findProperty(const hl_bytes *properties, const char *key, const char *absent = "");

// Swaps in newly made properties, and returns whether they differ from the old.
bool replaceProperties(hl_bytes *properties, Bytes &described);

unsigned isoCodeOf(OGRwkbGeometryType type);

// Each of these appends to the properties. The library has already given a field its name, type and CRS.
void describeField(const OGRFieldDefn &field, hl_bytes *properties);
void describeGeometryField(const OGRGeomFieldDefn &field, hl_bytes *properties);
void describeDomains(const Domains &domains, hl_bytes *properties);
void describeMetadata(CSLConstList metadata, hl_bytes *properties);

// These throw on a description that they cannot use.
std::unique_ptr<OGRFieldDefn> readField(const hl_bytes *properties);
std::unique_ptr<OGRGeomFieldDefn> readGeometryField(const hl_bytes *properties);
Domains readDomains(const hl_bytes *properties);
CPLStringList readMetadata(const hl_bytes *properties);

} // namespace hyperline
