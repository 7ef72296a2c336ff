#include "process/shared/feature_spool.h"

#include <algorithm>
#include <cstring>

namespace hyperline
{

constexpr size_t bufferSize = 65536;

void FeatureSpool::put(const void *data, size_t size)
{
    const char *bytes = static_cast<const char *>(data);
    buffer_.insert(buffer_.end(), bytes, bytes + size);
}

void FeatureSpool::add(std::string_view row)
{
    const size_t size = row.size();
    put(&size, sizeof size);
    put(row.data(), size);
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

std::string FeatureSpool::read(uint64_t &place)
{
    size_t size = 0;
    place_ = place;
    get(&size, sizeof size);
    std::string row(size, '\0');
    get(row.data(), size);
    place = place_;
    return row;
}

} // namespace hyperline
