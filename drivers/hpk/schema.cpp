#include "hpk/schema.h"

#include <algorithm>

namespace hyperline
{

const char *findProperty(const hl_bytes *properties, const char *key, const char *absent)
{
    const char *value = hl_property(properties, key);
    return value ? value : absent;
}

bool replaceProperties(hl_bytes *properties, Bytes &described)
{
    std::swap(*properties, static_cast<hl_bytes &>(described));
    return !std::equal(properties->data, properties->data + properties->size, described.data,
                       described.data + described.size);
}

static void addText(hl_bytes *properties, const char *key, const char *value)
{
    if (value && *value)
        hl_property_add(properties, key, value);
}

static void addNumber(hl_bytes *properties, const char *key, long long value)
{
    if (value)
        hl_property_add(properties, key, std::to_string(value).c_str());
}

static int findNumber(const hl_bytes *properties, const char *key)
{
    return static_cast<int>(std::clamp<GIntBig>(CPLAtoGIntBig(findProperty(properties, key)), 0, INT_MAX));
}

static void describeSubtype(OGRFieldSubType subtype, hl_bytes *properties)
{
    if (subtype != OFSTNone)
        addText(properties, "subtype", OGRFieldDefn::GetFieldSubTypeName(subtype));
}

template <class Enum>
static Enum byName(const char *name, Enum last, const char *(*nameOf)(Enum))
{
    for (int i = 0; i <= last; i++)
        if (strcmp(nameOf(static_cast<Enum>(i)), name) == 0)
            return static_cast<Enum>(i);
    throw Failure(std::string("a field has the type ") + name +
                  ", which this release of GDAL does not know: use a newer one");
}

static OGRFieldType readType(const hl_bytes *properties)
{
    return byName(findProperty(properties, "type"), OFTMaxType, OGRFieldDefn::GetFieldTypeName);
}

static OGRFieldSubType readSubtype(const hl_bytes *properties)
{
    return byName(findProperty(properties, "subtype", "None"), OFSTMaxSubType,
                  OGRFieldDefn::GetFieldSubTypeName);
}

void describeField(const OGRFieldDefn &field, hl_bytes *properties)
{
    describeSubtype(field.GetSubType(), properties);
    addNumber(properties, "width", field.GetWidth());
    addNumber(properties, "precision", field.GetPrecision());
    addNumber(properties, "not_null", !field.IsNullable());
    addNumber(properties, "unique", field.IsUnique());
    addText(properties, "default", field.GetDefault());
    addText(properties, "alias", field.GetAlternativeNameRef());
    addText(properties, "domain", field.GetDomainName().c_str());
}

std::unique_ptr<OGRFieldDefn> readField(const hl_bytes *properties)
{
    auto field = std::make_unique<OGRFieldDefn>(findProperty(properties, "name"), readType(properties));
    field->SetSubType(readSubtype(properties));
    field->SetWidth(findNumber(properties, "width"));
    field->SetPrecision(findNumber(properties, "precision"));
    field->SetNullable(!findNumber(properties, "not_null"));
    field->SetUnique(findNumber(properties, "unique"));
    field->SetDefault(findProperty(properties, "default", nullptr));
    field->SetAlternativeName(findProperty(properties, "alias"));
    field->SetDomainName(findProperty(properties, "domain"));
    return field;
}

unsigned isoCodeOf(OGRwkbGeometryType type)
{
    return OGR_GT_Flatten(type) + (OGR_GT_HasZ(type) ? 1000 : 0) + (OGR_GT_HasM(type) ? 2000 : 0);
}

void describeGeometryField(const OGRGeomFieldDefn &field, hl_bytes *properties)
{
    addNumber(properties, "not_null", !field.IsNullable());
    const OGRSpatialReference *crs = field.GetSpatialRef();
    if (!crs)
        return;
    std::string axes;
    for (const int axis : crs->GetDataAxisToSRSAxisMapping())
        axes += (axes.empty() ? "" : ",") + std::to_string(axis);
    addText(properties, "axes", axes.c_str());
    if (crs->GetCoordinateEpoch() != 0)
        addText(properties, "epoch", CPLSPrintf("%.17g", crs->GetCoordinateEpoch()));
}

static Crs readCrs(const hl_bytes *properties)
{
    const char *wkt = findProperty(properties, "crs", nullptr);
    if (!wkt)
        return nullptr;
    Crs crs(new OGRSpatialReference);
    if (crs->importFromWkt(wkt) != OGRERR_NONE)
        throw Failure("a layer's CRS is not WKT that this release of GDAL can read");
    crs->SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
    const CPLStringList listed(CSLTokenizeString2(findProperty(properties, "axes"), ",", 0));
    std::vector<int> axes(listed.size());
    for (int i = 0; i < listed.size(); i++)
        axes[i] = static_cast<int>(std::clamp<GIntBig>(CPLAtoGIntBig(listed[i]), -3, 3));
    if (axes.size() >= 2 && axes != crs->GetDataAxisToSRSAxisMapping())
        crs->SetDataAxisToSRSAxisMapping(axes);
    crs->SetCoordinateEpoch(CPLAtof(findProperty(properties, "epoch")));
    return crs;
}

std::unique_ptr<OGRGeomFieldDefn> readGeometryField(const hl_bytes *properties)
{
    const int code = findNumber(properties, "type");
    if (code >= 4000 || code % 1000 > int{wkbTriangle})
        throw Failure("the file is damaged: a geometry field has the unknown type " + std::to_string(code));
    const OGRwkbGeometryType type =
        OGR_GT_SetModifier(static_cast<OGRwkbGeometryType>(code % 1000), code / 1000 % 2, code / 2000);
    auto field = std::make_unique<OGRGeomFieldDefn>(findProperty(properties, "name"), type);
    field->SetNullable(!findNumber(properties, "not_null"));
    field->SetSpatialRef(readCrs(properties).get());
    return field;
}

static void describeBound(const char *side, OGRFieldType type, const OGRField &bound, bool inclusive,
                          hl_bytes *properties)
{
    const auto &date = bound.Date;
    addNumber(properties, CPLSPrintf("%s_excluded", side), !inclusive);
    if (OGR_RawField_IsUnset(&bound))
        return;
    if (type == OFTInteger || type == OFTInteger64)
        addText(properties, side,
                std::to_string(type == OFTInteger ? bound.Integer : bound.Integer64).c_str());
    else if (type == OFTReal)
        addText(properties, side, CPLSPrintf("%.17g", bound.Real));
    else
        addText(properties, side,
                CPLSPrintf("%d %d %d %d %d %.9g %d", date.Year, date.Month, date.Day, date.Hour, date.Minute,
                           static_cast<double>(date.Second), date.TZFlag));
}

static OGRField readBound(const char *side, OGRFieldType type, const hl_bytes *properties)
{
    OGRField bound;
    const CPLStringList words(CSLTokenizeString2(findProperty(properties, side), " ", 0));
    const auto byte = [&](int word) { return static_cast<GByte>(CPLAtoGIntBig(words[word])); };
    OGR_RawField_SetUnset(&bound);
    if (words.empty())
        return bound;
    memset(&bound, 0, sizeof bound);
    if (type == OFTInteger)
        bound.Integer = static_cast<int>(CPLAtoGIntBig(words[0]));
    else if (type == OFTInteger64)
        bound.Integer64 = CPLAtoGIntBig(words[0]);
    else if (type == OFTReal)
        bound.Real = CPLAtof(words[0]);
    else if (words.size() == 7 && (type == OFTDateTime || type == OFTDate || type == OFTTime))
        bound.Date = {
            static_cast<GInt16>(CPLAtoGIntBig(words[0])), byte(1), byte(2), byte(3), byte(4), byte(6), 0,
            static_cast<float>(CPLAtof(words[5]))};
    else
        throw Failure("the file is damaged: a range domain has a bound that does not fit its type");
    return bound;
}

static void describeDomain(const OGRFieldDomain &domain, hl_bytes *properties)
{
    hl_property_add(properties, "domain", domain.GetName().c_str());
    addText(properties, "description", domain.GetDescription().c_str());
    addText(properties, "type", OGRFieldDefn::GetFieldTypeName(domain.GetFieldType()));
    describeSubtype(domain.GetFieldSubType(), properties);
    addNumber(properties, "split", domain.GetSplitPolicy());
    addNumber(properties, "merge", domain.GetMergePolicy());
    if (domain.GetDomainType() == OFDT_GLOB) {
        hl_property_add(properties, "glob",
                        static_cast<const OGRGlobFieldDomain &>(domain).GetGlob().c_str());
    } else if (domain.GetDomainType() == OFDT_RANGE) {
        const auto &range = static_cast<const OGRRangeFieldDomain &>(domain);
        bool inclusive = false;
        addNumber(properties, "range", 1);
        const OGRField &least = range.GetMin(inclusive);
        describeBound("min", domain.GetFieldType(), least, inclusive, properties);
        const OGRField &greatest = range.GetMax(inclusive);
        describeBound("max", domain.GetFieldType(), greatest, inclusive, properties);
    } else {
        for (auto *code = static_cast<const OGRCodedFieldDomain &>(domain).GetEnumeration(); code->pszCode;
             code++) {
            hl_property_add(properties, "code", code->pszCode);
            if (code->pszValue)
                hl_property_add(properties, "label", code->pszValue);
        }
    }
}

static std::unique_ptr<OGRFieldDomain> readDomain(const hl_bytes *properties)
{
    const std::string name = findProperty(properties, "domain"),
                      description = findProperty(properties, "description");
    const OGRFieldType type = readType(properties);
    const OGRFieldSubType subtype = readSubtype(properties);
    if (const char *glob = findProperty(properties, "glob", nullptr))
        return std::make_unique<OGRGlobFieldDomain>(name, description, type, subtype, glob);
    if (findNumber(properties, "range"))
        return std::make_unique<OGRRangeFieldDomain>(
            name, description, type, subtype, readBound("min", type, properties),
            !findNumber(properties, "min_excluded"), readBound("max", type, properties),
            !findNumber(properties, "max_excluded"));
    std::vector<OGRCodedValue> codes;
    const char *key = nullptr, *value = nullptr;
    for (size_t offset = 0; hl_property_next(properties, &offset, &key, &value);)
        if (strcmp(key, "code") == 0)
            codes.push_back({CPLStrdup(value), nullptr});
        else if (strcmp(key, "label") == 0 && !codes.empty() && !codes.back().pszValue)
            codes.back().pszValue = CPLStrdup(value);
    return std::make_unique<OGRCodedFieldDomain>(name, description, type, subtype, std::move(codes));
}

void describeDomains(const Domains &domains, hl_bytes *properties)
{
    for (const auto &domain : domains)
        describeDomain(*domain.second, properties);
}

// A domain's properties run from its "domain" key to the next.
Domains readDomains(const hl_bytes *properties)
{
    std::vector<size_t> starts;
    const char *key = nullptr, *value = nullptr;
    for (size_t start = 0, offset = 0; hl_property_next(properties, &offset, &key, &value); start = offset)
        if (strcmp(key, "domain") == 0)
            starts.push_back(start);
    starts.push_back(properties->size);
    Domains domains;
    for (size_t i = 0; i + 1 < starts.size(); i++) {
        const hl_bytes own = {properties->data + starts[i], starts[i + 1] - starts[i], 0, false};
        auto &domain = domains[findProperty(&own, "domain")] = readDomain(&own);
        domain->SetSplitPolicy(
            static_cast<OGRFieldDomainSplitPolicy>(std::min(findNumber(&own, "split"), 2)));
        domain->SetMergePolicy(
            static_cast<OGRFieldDomainMergePolicy>(std::min(findNumber(&own, "merge"), 2)));
    }
    return domains;
}

void describeMetadata(CSLConstList metadata, hl_bytes *properties)
{
    for (; metadata && *metadata; metadata++)
        hl_property_add(properties, "metadata", *metadata);
}

CPLStringList readMetadata(const hl_bytes *properties)
{
    CPLStringList metadata;
    const char *key = nullptr, *value = nullptr;
    for (size_t offset = 0; hl_property_next(properties, &offset, &key, &value);)
        if (strcmp(key, "metadata") == 0)
            metadata.AddString(value);
    return metadata;
}

} // namespace hyperline
