// Warnings about options that are valid, but that have no effect or cannot be what was meant.
#pragma once

#include <map>
#include <set>

#include "common/gdal_compat.h"
#include "common/option_list.h"

namespace hyperline
{

// An option that several layers share draws a warning only if it has no effect on any of them. One that is
// given its default value draws none.
class OptionReview
{
  public:
    explicit OptionReview(std::vector<const hl_option_table *> tables) : tables_(std::move(tables)) {}

    // Starts on the options of one layer, or of the whole job, and looks for lengths that are absurd at the
    // scale. Throws for a bad value.
    void begin(const Options &options);
    // Records that these of them have no effect. `why` completes "KEY has no effect".
    void idle(const std::vector<const char *> &keys, const std::string &why);
    void idle(const hl_option_table *table, const std::string &why);
    // The same for those that the library knows to be idle, beside the others or on a layer of this type.
    void checkEffects(OGRwkbGeometryType type);

    // Raises the warnings, each once, and forgets them.
    void warn(const std::string &subject);

  private:
    using Option = std::pair<std::string, std::string>; // its key and value
    struct Uses {
        int layers = 0, idleLayers = 0;
        std::string why;
    };

    bool isDefault(const Option &option) const;

    const std::vector<const hl_option_table *> tables_;
    Options options_;
    std::map<std::string, std::string> current_; // without those that are already known to be idle
    std::map<Option, Uses> uses_;
    std::set<std::string> absurdities_;
};

} // namespace hyperline
