#include "process/shared/feature_spool.h"

#include <algorithm>
#include <cstring>

namespace hyperline
{

constexpr size_t bufferSize = 65536;

enum class Presence : char { unset, null, given };

void FeatureSpool::put(const void *data, size_t size)
{
    const char *bytes = static_cast<const char *>(data);
    buffer_.insert(buffer_.end(), bytes, bytes + size);
}

void FeatureSpool::putSized(const void *data, size_t size)
{
    put(&size, sizeof size);
    put(data, size);
}

void FeatureSpool::putField(const OGRField &field, OGRFieldType type)
{
    switch (type) {
    case OFTString:
        return putSized(field.String, strlen(field.String));
    case OFTBinary:
        return putSized(field.Binary.paData, static_cast<size_t>(field.Binary.nCount));
    case OFTIntegerList:
        return putSized(field.IntegerList.paList,
                        static_cast<size_t>(field.IntegerList.nCount) * sizeof(int));
    case OFTInteger64List:
        return putSized(field.Integer64List.paList,
                        static_cast<size_t>(field.Integer64List.nCount) * sizeof(GIntBig));
    case OFTRealList:
        return putSized(field.RealList.paList, static_cast<size_t>(field.RealList.nCount) * sizeof(double));
    case OFTStringList:
        put(&field.StringList.nCount, sizeof(int));
        for (int i = 0; i < field.StringList.nCount; i++)
            putSized(field.StringList.paList[i], strlen(field.StringList.paList[i]));
        return;
    default: // a number or a date, which holds no pointer
        return put(&field, sizeof field);
    }
}

void FeatureSpool::add(const OGRFeature &feature)
{
    const GIntBig id = feature.GetFID();
    const char *style = feature.GetStyleString();
    put(&id, sizeof id);
    putSized(style, style ? strlen(style) : 0);
    for (int i = 0; i < feature.GetFieldCount(); i++) {
        Presence presence = feature.IsFieldSet(i) ? Presence::given : Presence::unset;
        if (feature.IsFieldNull(i))
            presence = Presence::null;
        put(&presence, sizeof presence);
        if (presence == Presence::given)
            putField(*feature.GetRawFieldRef(i), feature.GetFieldDefnRef(i)->GetType());
    }
    if (buffer_.size() >= bufferSize)
        flush();
}

void FeatureSpool::flush()
{
    if (!buffer_.empty() && !file_.write(written_, buffer_.data(), buffer_.size()))
        file_.check();
    written_ += buffer_.size();
    buffer_.clear();
}

void FeatureSpool::get(void *data, size_t size)
{
    for (size_t done = 0; done < size;) {
        if (place_ < windowStart_ || place_ >= windowStart_ + window_.size()) {
            windowStart_ = place_;
            window_.resize(static_cast<size_t>(std::min<uint64_t>(bufferSize, written_ - place_)));
            if (!file_.read(place_, window_.data(), window_.size()))
                file_.check();
        }
        const auto used = static_cast<size_t>(place_ - windowStart_);
        const size_t some = std::min(size - done, window_.size() - used);
        memcpy(static_cast<char *>(data) + done, window_.data() + used, some);
        done += some;
        place_ += some;
    }
}

std::string FeatureSpool::getSized()
{
    size_t size = 0;
    get(&size, sizeof size);
    std::string bytes(size, '\0');
    get(bytes.data(), size);
    return bytes;
}

template <class Item>
std::vector<Item> FeatureSpool::getList()
{
    size_t size = 0;
    get(&size, sizeof size);
    std::vector<Item> items(size / sizeof(Item));
    get(items.data(), size);
    return items;
}

void FeatureSpool::getField(OGRFeature &feature, int field)
{
    const auto setList = [&](auto items) {
        const auto count = static_cast<int>(items.size());
        items.emplace_back(); // so that the array is never null
        feature.SetField(field, count, items.data());
    };
    switch (feature.GetFieldDefnRef(field)->GetType()) {
    case OFTString:
        return feature.SetField(field, getSized().c_str());
    case OFTBinary: {
        const std::string bytes = getSized();
        return feature.SetField(field, static_cast<int>(bytes.size()),
                                static_cast<const void *>(bytes.data()));
    }
    case OFTIntegerList:
        return setList(getList<int>());
    case OFTInteger64List:
        return setList(getList<GIntBig>());
    case OFTRealList:
        return setList(getList<double>());
    case OFTStringList: {
        int count = 0;
        get(&count, sizeof count);
        CPLStringList texts;
        for (int i = 0; i < count; i++)
            texts.AddString(getSized().c_str());
        return feature.SetField(field, texts.List());
    }
    default:
        get(feature.GetRawFieldRef(field), sizeof(OGRField));
    }
}

Feature FeatureSpool::read(uint64_t &place, OGRFeatureDefn &definition)
{
    Feature feature = std::make_unique<OGRFeature>(&definition);
    GIntBig id = 0;
    place_ = place;
    get(&id, sizeof id);
    feature->SetFID(id);
    if (const std::string style = getSized(); !style.empty())
        feature->SetStyleString(style.c_str());
    for (int i = 0; i < feature->GetFieldCount(); i++) {
        Presence presence = Presence::unset;
        get(&presence, sizeof presence);
        if (presence == Presence::null)
            feature->SetFieldNull(i);
        else if (presence == Presence::given)
            getField(*feature, i);
    }
    place = place_;
    return feature;
}

} // namespace hyperline
