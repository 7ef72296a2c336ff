// Passes the library's notes on as GDAL warnings, and draws its progress on standard error.
#pragma once

#include <hyperline/base.h>

#include <string>

namespace hyperline
{

// "1 part", "2 parts".
inline std::string counted(size_t count, const std::string &noun)
{
    return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

class Reporter
{
  public:
    Reporter(std::string subject, bool bar) : subject_(std::move(subject)), bar_(bar) {}
    Reporter(const Reporter &) = delete;
    Reporter &operator=(const Reporter &) = delete;
    ~Reporter() { endBar(); }

    // Valid while the reporter lives.
    hl_work work(int threads);

    void showBar(bool bar) { bar_ = bar; }
    void note(const std::string &message);
    // False if the work is cancelled.
    bool progress(double done);
    // Clears the line, so that another reporter can go on there.
    void eraseBar();

  private:
    void drawBar(double done);
    void endBar();

    std::string subject_;
    bool bar_;
    int shown_ = -1; // the percentage on the screen
};

} // namespace hyperline
