#include "plot/sheet_files.h"

#include <cpl_conv.h>

#include "common/failure.h"
#include "common/input_file.h"
#include "common/reporter.h"

namespace hyperline
{

bool takesSuffixes(const std::string &path)
{
    return OutputFile::canReplace(path);
}

void SheetFiles::add(const hl_plot_file &file)
{
    const size_t stem = startOfExtension(path_);
    const std::string name = path_.substr(0, stem) + file.suffix + path_.substr(stem);
    try {
        files_.emplace_back(CPLGetFilename(name.c_str()),
                            *file.suffix ? OutputFile::create(name) : std::move(plain_));
        files_.back().second->append(file.data, file.length);
    } catch (const Failure &failure) {
        throw Failure((*file.suffix ? name + ": " : "") + failure.what());
    }
}

// An exception must not pass through the library.
bool SheetFiles::take(void *files, const hl_plot_file *file) noexcept
{
    auto &self = *static_cast<SheetFiles *>(files);
    try {
        self.add(*file);
    } catch (...) {
        self.failure_ = std::current_exception();
    }
    return !self.failure_;
}

const hl_plot_report &SheetFiles::write(hl_plot &plot)
{
    const hl_plot_report *report = nullptr;
    hl_error error;
    if (hl_plot_write_files(&plot, take, this, &report, &error) != HL_OK) {
        if (failure_)
            std::rethrow_exception(failure_);
        throw Failure(error.message);
    }
    for (const auto &file : files_)
        file.second->publish([] {});
    return *report;
}

std::string SheetFiles::summary() const
{
    if (!plain_)
        return "";
    return "; " + counted(files_.size(), "file") + ": " + files_.front().first +
           (files_.size() > 1 ? " to " + files_.back().first : "");
}

} // namespace hyperline
