// Redraws a layer a batch at a time, in constant memory. Each batch is redrawn on another thread, while the
// caller hands out the batch before it and reads the batch after it.
#pragma once

#include <atomic>
#include <future>
#include <set>

#include "process/shared/batch_reader.h"

namespace hyperline
{

class BatchStream
{
  public:
    explicit BatchStream(BatchReader &reader) : reader_(reader) {}
    BatchStream(const BatchStream &) = delete;
    BatchStream &operator=(const BatchStream &) = delete;
    ~BatchStream() { halt(); }

    // Throws on failure.
    Batch next();
    // Waits for any work in the background, and discards it. It has to come before the reader restarts.
    void halt();

  private:
    void start(Batch batch);

    BatchReader &reader_;
    std::future<Batch> ahead_;
    bool aheadIsLast_ = false;
    std::atomic<bool> halting_ = false;
    std::vector<std::string> notes_; // from the batch that is being redrawn
    std::set<std::string> told_;
};

} // namespace hyperline
