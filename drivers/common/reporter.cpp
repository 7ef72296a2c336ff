#include "common/reporter.h"

#include <cpl_error.h>

#include <algorithm>
#include <cstdio>
#include <cstring>

#include "common/observer.h"

namespace hyperline
{

constexpr int barWidth = 40;

hl_work Reporter::work(int threads)
{
    return {threads, this,
            [](void *self, const char *message) { static_cast<Reporter *>(self)->note(message); },
            [](void *self, double done) { return static_cast<Reporter *>(self)->progress(done); }};
}

void Reporter::note(const std::string &message)
{
    endBar();
    CPLError(CE_Warning, CPLE_AppDefined, "%s: %s", subject_.c_str(), message.c_str());
}

bool Reporter::progress(double done)
{
    drawBar(done);
    return tellObserver(done);
}

void Reporter::drawBar(double done)
{
    const int percent = std::clamp(static_cast<int>(100 * done), 0, 100);
    if (!bar_ || percent == shown_ || (percent == 100 && shown_ < 0))
        return;
    const std::string filled(static_cast<size_t>(percent * barWidth / 100), '#');
    fprintf(stderr, "\r%s [%-*s] %3d%%", subject_.c_str(), barWidth, filled.c_str(), percent);
    shown_ = percent;
    if (percent == 100)
        endBar();
}

void Reporter::eraseBar()
{
    if (shown_ >= 0)
        fprintf(stderr, "\r%*s\r", static_cast<int>(subject_.size() + strlen(" [] 100%")) + barWidth, "");
    shown_ = -1;
}

void Reporter::endBar()
{
    if (shown_ >= 0)
        fputc('\n', stderr);
    shown_ = -1;
}

} // namespace hyperline
