#include "process/shared/feature_spool.h"

#include <cstring>

namespace hyperline
{

// No job has a step with this number, so the library never discards these files.
constexpr uint32_t stepOfRows = UINT32_MAX;
constexpr size_t fullChunk = 65536;

FeatureSpool::FeatureSpool(CellFiles &files, size_t batch)
    : files_(files), name_{stepOfRows, static_cast<uint32_t>(batch)}
{
}

void FeatureSpool::add(const FeatureRows &rows)
{
    for (size_t row = 0; row < rows.size(); row++) {
        const std::string_view bytes = rows.bytesOf(row);
        const size_t size = bytes.size();
        chunk_.append(reinterpret_cast<const char *>(&size), sizeof size).append(bytes);
        if (chunk_.size() >= fullChunk)
            flush();
    }
}

void FeatureSpool::flush()
{
    const size_t size = chunk_.size();
    chunk_.insert(0, reinterpret_cast<const char *>(&size), sizeof size);
    files_.write(name_, offset_, chunk_.data(), chunk_.size());
    offset_ += chunk_.size();
    chunk_.clear();
}

void FeatureSpool::complete()
{
    flush();
    files_.complete(name_);
    rewind();
}

void FeatureSpool::rewind()
{
    std::string().swap(chunk_);
    used_ = offset_ = 0;
}

FeatureRows FeatureSpool::read(size_t count)
{
    FeatureRows rows;
    while (rows.size() < count) {
        size_t size = 0;
        if (used_ == chunk_.size()) {
            files_.read(name_, offset_, &size, sizeof size);
            chunk_.resize(size);
            files_.read(name_, offset_ + sizeof size, chunk_.data(), size);
            offset_ += sizeof size + size;
            used_ = 0;
        }
        memcpy(&size, chunk_.data() + used_, sizeof size);
        rows.addBytes(std::string_view(chunk_).substr(used_ + sizeof size, size));
        used_ += sizeof size + size;
    }
    return rows;
}

} // namespace hyperline
