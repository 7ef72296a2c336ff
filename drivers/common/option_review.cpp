#include "common/option_review.h"

#include <algorithm>
#include <cstddef>
#include <utility>

namespace hyperline
{

// A struct of any table's options, with its defaults.
static std::vector<std::max_align_t> defaultsOf(const hl_option_table *table)
{
    std::vector<std::max_align_t> options(hl_options_size(table) / sizeof(std::max_align_t) + 1);
    hl_options_init(table, options.data(), hl_options_size(table));
    return options;
}

bool OptionReview::isDefault(const Option &option) const
{
    return std::any_of(tables_.begin(), tables_.end(), [&](const hl_option_table *table) {
        const auto defaults = defaultsOf(table);
        auto changed = defaults;
        return hl_options_set(table, changed.data(), option.first.c_str(), option.second.c_str(), nullptr) ==
                   HL_OK &&
               memcmp(defaults.data(), changed.data(), hl_options_size(table)) == 0;
    });
}

void OptionReview::begin(const Options &options)
{
    options_ = options;
    current_.clear();
    for (const Option &option : options.pairs())
        current_[option.first] = option.second;
    for (auto option = current_.begin(); option != current_.end();) {
        if (isDefault(*option))
            option = current_.erase(option);
        else
            uses_[*option++].layers++;
    }
    const auto keep = [](void *notes, const char *note) {
        static_cast<std::set<std::string> *>(notes)->insert(note);
    };
    const hl_work work = {1, &absurdities_, keep, nullptr};
    for (const hl_option_table *table : tables_) {
        auto parsed = defaultsOf(table);
        options.applyTo(table, parsed.data(), true);
        hl_options_review(table, parsed.data(), &work);
    }
}

void OptionReview::idle(const std::vector<const char *> &keys, const std::string &why)
{
    for (const char *key : keys) {
        const auto option = current_.find(key);
        if (option == current_.end())
            continue;
        Uses &uses = uses_[*option];
        if (uses.idleLayers++ == 0)
            uses.why = why;
        current_.erase(option);
    }
}

void OptionReview::idle(const hl_option_table *table, const std::string &why)
{
    idle(keysOf({table}), why);
}

// A layer of unknown type can hold anything.
static unsigned contentsOf(OGRwkbGeometryType type)
{
    if (wkbFlatten(type) == wkbUnknown)
        return HL_HOLDS_ANYTHING;
    const bool mixed = wkbFlatten(type) == wkbGeometryCollection;
    unsigned contents = 0;
    if (mixed || OGR_GT_IsCurve(type) || OGR_GT_IsSubClassOf(type, wkbMultiCurve))
        contents |= HL_HOLDS_LINES;
    if (mixed || OGR_GT_IsSurface(type) || OGR_GT_IsSubClassOf(type, wkbMultiSurface))
        contents |= HL_HOLDS_POLYGONS;
    if (wkbHasZ(type))
        contents |= HL_HOLDS_Z;
    if (wkbHasM(type))
        contents |= HL_HOLDS_M;
    return contents;
}

void OptionReview::checkEffects(OGRwkbGeometryType type)
{
    for (const hl_option_table *table : tables_) {
        auto parsed = defaultsOf(table);
        options_.applyTo(table, parsed.data(), true);
        for (const char *key : keysOf({table}))
            if (const char *why = hl_options_why_idle(table, parsed.data(), key, contentsOf(type)))
                idle({key}, why);
    }
}

void OptionReview::warn(const std::string &subject)
{
    std::set<std::string> warnings = std::exchange(absurdities_, {});
    for (const auto &[option, uses] : std::exchange(uses_, {}))
        if (uses.idleLayers == uses.layers)
            warnings.insert(option.first + " has no effect " + uses.why);
    for (const std::string &warning : warnings)
        CPLError(CE_Warning, CPLE_AppDefined, "%s: %s", subject.c_str(), warning.c_str());
}

} // namespace hyperline
