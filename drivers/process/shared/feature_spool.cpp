#include "process/shared/feature_spool.h"

#include <cstring>

namespace hyperline
{

constexpr size_t fullChunk = 65536, mostReadAtOnce = size_t{1} << 20;

// No job has a step with this number, so the library never discards these files.
static hl_file_name fileOfRows(size_t batch)
{
    return {UINT32_MAX, static_cast<uint32_t>(batch)};
}

void FeatureWriter::add(const FeatureRows &rows)
{
    for (size_t row = 0; row < rows.size(); row++) {
        const std::string_view bytes = rows.bytesOf(row);
        const size_t size = bytes.size();
        chunk_.append(reinterpret_cast<const char *>(&size), sizeof size).append(bytes);
        if (chunk_.size() >= fullChunk)
            flush();
    }
}

void FeatureWriter::flush()
{
    const size_t size = chunk_.size();
    chunk_.insert(0, reinterpret_cast<const char *>(&size), sizeof size);
    files_.write(fileOfRows(batch_), offset_, chunk_.data(), chunk_.size());
    offset_ += chunk_.size();
    chunk_.clear();
}

void FeatureWriter::complete()
{
    flush();
    files_.complete(fileOfRows(batch_));
}

FeatureRows FeatureReader::read(size_t most)
{
    FeatureRows rows;
    while (rows.size() < most && rows.memory() < mostReadAtOnce) {
        size_t size = 0;
        if (used_ == chunk_.size()) {
            files_.read(fileOfRows(batch_), offset_, &size, sizeof size);
            chunk_.resize(size);
            files_.read(fileOfRows(batch_), offset_ + sizeof size, chunk_.data(), size);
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
