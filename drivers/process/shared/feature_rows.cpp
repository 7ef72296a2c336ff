#include "process/shared/feature_rows.h"

#include <cstring>

namespace hyperline
{

enum class Presence : char { unset, null, given };

template <class Value>
void FeatureRows::put(const Value &value)
{
    const char *bytes = reinterpret_cast<const char *>(&value);
    bytes_.insert(bytes_.end(), bytes, bytes + sizeof value);
}

template <class Item>
void FeatureRows::putList(const Item *items, int count)
{
    put(count);
    bytes_.insert(bytes_.end(), reinterpret_cast<const char *>(items),
                  reinterpret_cast<const char *>(items + count));
}

void FeatureRows::putText(const char *text)
{
    bytes_.insert(bytes_.end(), text, text + strlen(text) + 1);
}

void FeatureRows::putField(const OGRField &field, OGRFieldType type)
{
    switch (type) {
    case OFTString:
        return putText(field.String);
    case OFTBinary:
        return putList(field.Binary.paData, field.Binary.nCount);
    case OFTIntegerList:
        return putList(field.IntegerList.paList, field.IntegerList.nCount);
    case OFTInteger64List:
        return putList(field.Integer64List.paList, field.Integer64List.nCount);
    case OFTRealList:
        return putList(field.RealList.paList, field.RealList.nCount);
    case OFTStringList:
        put(field.StringList.nCount);
        for (int i = 0; i < field.StringList.nCount; i++)
            putText(field.StringList.paList[i]);
        return;
    default: // a number or a date, which holds no pointer
        return put(field);
    }
}

void FeatureRows::add(const OGRFeature &feature)
{
    const char *style = feature.GetStyleString();
    put(feature.GetFID());
    put(style ? Presence::given : Presence::unset);
    if (style)
        putText(style);
    for (int i = 0; i < feature.GetFieldCount(); i++) {
        Presence presence = feature.IsFieldSet(i) ? Presence::given : Presence::unset;
        if (feature.IsFieldNull(i))
            presence = Presence::null;
        put(presence);
        if (presence == Presence::given)
            putField(*feature.GetRawFieldRef(i), feature.GetFieldDefnRef(i)->GetType());
    }
    ends_.push_back(bytes_.size());
}

std::string_view FeatureRows::bytesOf(size_t row) const
{
    const size_t start = row > 0 ? ends_[row - 1] : 0;
    return {bytes_.data() + start, ends_[row] - start};
}

void FeatureRows::addBytes(std::string_view row)
{
    bytes_.insert(bytes_.end(), row.begin(), row.end());
    ends_.push_back(bytes_.size());
}

// These take from the front of a row.

template <class Value>
static Value takeValue(std::string_view &row)
{
    Value value{};
    memcpy(&value, row.data(), sizeof value);
    row.remove_prefix(sizeof value);
    return value;
}

static const char *takeText(std::string_view &row)
{
    const char *text = row.data();
    row.remove_prefix(strlen(text) + 1);
    return text;
}

template <class Item>
static void takeList(std::string_view &row, OGRFeature &feature, int field)
{
    const int count = takeValue<int>(row);
    const size_t size = static_cast<size_t>(count) * sizeof(Item);
    // One more than there are items, so that the array is never null.
    std::vector<Item> items(static_cast<size_t>(count) + 1);
    memcpy(items.data(), row.data(), size);
    row.remove_prefix(size);
    feature.SetField(field, count, items.data());
}

static void takeField(std::string_view &row, OGRFeature &feature, int field)
{
    switch (feature.GetFieldDefnRef(field)->GetType()) {
    case OFTString:
        return feature.SetField(field, takeText(row));
    case OFTBinary:
        return takeList<GByte>(row, feature, field);
    case OFTIntegerList:
        return takeList<int>(row, feature, field);
    case OFTInteger64List:
        return takeList<GIntBig>(row, feature, field);
    case OFTRealList:
        return takeList<double>(row, feature, field);
    case OFTStringList: {
        std::vector<const char *> texts(static_cast<size_t>(takeValue<int>(row)));
        for (const char *&text : texts)
            text = takeText(row);
        texts.push_back(nullptr);
        return feature.SetField(field, texts.data());
    }
    default:
        *feature.GetRawFieldRef(field) = takeValue<OGRField>(row);
    }
}

GIntBig FeatureRows::id(size_t row) const
{
    std::string_view bytes = bytesOf(row);
    return takeValue<GIntBig>(bytes);
}

void FeatureRows::fill(size_t row, OGRFeature &feature) const
{
    std::string_view rest = bytesOf(row);
    feature.SetFID(takeValue<GIntBig>(rest));
    if (takeValue<Presence>(rest) == Presence::given)
        feature.SetStyleString(takeText(rest));
    for (int field = 0; !rest.empty(); field++) {
        const auto presence = takeValue<Presence>(rest);
        if (presence == Presence::null) {
            feature.SetFieldNull(field);
        } else if (presence == Presence::given) {
            takeField(rest, feature, field);
            // GDAL leaves a field unset when it has no memory for the value.
            if (!feature.IsFieldSet(field))
                throw std::bad_alloc();
        }
    }
}

} // namespace hyperline
