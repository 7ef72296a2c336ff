#include "process/generalize/patch_store.h"

#include <cstring>
#include <utility>

namespace hyperline
{

void PatchStore::add(const OGRFeature &patch)
{
    const int value = patch.GetFieldAsInteger(0);
    exportWkb(patch.GetGeometryRef(), wkb_);
    std::string row(reinterpret_cast<const char *>(&value), sizeof value);
    held_.addBytes(row.append(wkb_.begin(), wkb_.end()));
    if (held_.memory() > mostHeld_)
        spill();
}

void PatchStore::spill()
{
    inFile_ += held_.size();
    writer_.add(std::exchange(held_, {}));
}

Feature PatchStore::next(OGRFeatureDefn &definition)
{
    if (inFile_ && !reader_) {
        spill();
        writer_.complete();
        reader_.emplace(files_, 0);
    }
    if (next_ == held_.size()) {
        held_ = reader_ ? reader_->read(inFile_) : FeatureRows();
        inFile_ -= held_.size();
        next_ = 0;
    }
    if (held_.size() == 0)
        return nullptr;
    const std::string_view row = held_.bytesOf(next_++);
    int value = 0;
    memcpy(&value, row.data(), sizeof value);
    OGRGeometry *geometry = nullptr;
    if (OGRGeometryFactory::createFromWkb(row.data() + sizeof value, nullptr, &geometry,
                                          row.size() - sizeof value) != OGRERR_NONE)
        throw std::bad_alloc();
    auto patch = std::make_unique<OGRFeature>(&definition);
    patch->SetGeometryDirectly(geometry);
    patch->SetField(0, value);
    return patch;
}

} // namespace hyperline
