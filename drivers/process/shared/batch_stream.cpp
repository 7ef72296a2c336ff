#include "process/shared/batch_stream.h"

#include <utility>

#include "common/observer.h"

namespace hyperline
{

void BatchStream::start(Batch batch)
{
    const auto keep = [](void *self, const char *note) {
        static_cast<BatchStream *>(self)->notes_.emplace_back(note);
    };
    const auto goOn = [](void *self, double) {
        return !static_cast<BatchStream *>(self)->halting_ && tellObserver(-1);
    };
    const hl_work work = {reader_.redrawing().plan().threads, this, keep, goOn};
    const auto launch =
        work.threads == 1 ? std::launch::deferred : std::launch::async | std::launch::deferred;
    aheadIsLast_ = batch.last;
    ahead_ = std::async(launch, [this, work, batch = std::move(batch)]() mutable {
        reader_.redraw(batch, work);
        return std::move(batch);
    });
}

Batch BatchStream::next()
{
    if (!ahead_.valid())
        start(reader_.readSome());
    Batch following = aheadIsLast_ ? Batch() : reader_.readSome();
    while (ahead_.wait_for(std::chrono::milliseconds(30)) == std::future_status::timeout)
        checkForCancel();
    Batch batch = ahead_.get();
    for (const std::string &note : std::exchange(notes_, {}))
        if (told_.insert(note).second)
            reader_.reporter().note(note);
    if (batch.last)
        reader_.reportOnce();
    else
        start(std::move(following));
    return batch;
}

void BatchStream::halt()
{
    halting_ = true;
    ahead_ = {};
    halting_ = false;
}

} // namespace hyperline
