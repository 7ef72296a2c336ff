// GDAL's KEY=VALUE lists, read through the library's option tables.
#pragma once

#include <cpl_string.h>
#include <hyperline/options.h>

#include <list>
#include <string>
#include <vector>

#include "common/failure.h"

namespace hyperline
{

// GDAL's XML list of the options in these tables, `more`, and PROGRESS.
std::string optionXml(const char *root, const std::vector<const hl_option_table *> &tables,
                      const std::vector<hl_option_info> &more = {});

std::vector<const char *> keysOf(const std::vector<const hl_option_table *> &tables);

// Options in the order given, so that a later one wins. The structs that they are applied to point into them.
class Options
{
  public:
    Options() = default;
    explicit Options(CSLConstList list) { add(list); }

    void add(CSLConstList list);
    void add(const std::string &pair);
    void add(const Options &others)
    {
        pairs_.insert(pairs_.end(), others.pairs_.begin(), others.pairs_.end());
    }

    // Removes an option and returns its value, or `absent`.
    std::string take(const char *key, const std::string &absent = "");
    // Removes the options whose keys start with `prefix`, and returns them without it.
    CPLStringList takePrefixed(const char *prefix);
    // Removes the options that GDAL, QGIS and Fiona give to any driver. They come back with the @ that tells
    // GDAL not to check a key.
    CPLStringList takeCallersOwn();
    // Adds options that are joined by commas.
    void addJoined(const std::string &pairs);
    // Removes the options that a table has.
    Options takeFor(const hl_option_table *table);
    // Removes a YES or a NO. Throws for another value.
    bool takeFlag(const char *key, bool absent);
    // Removes PROGRESS, which is on by default at a terminal.
    bool takeProgress();

    const std::list<std::pair<std::string, std::string>> &pairs() const { return pairs_; }
    bool has(const char *key) const;
    // Throws, with `advice`, if there are any.
    void expectNone(const char *advice) const;

    // Throws, with its key and `advice`, if an option is in one of the tables.
    void expectNoneOf(const std::vector<const hl_option_table *> &tables, const char *advice) const;
    // Throws, with the nearest keys, if an option is in none of the tables. `driver` has the whole list.
    void expectAmong(const std::vector<const hl_option_table *> &tables, const std::string &driver) const;

    // Starts from the defaults and GDAL_NUM_THREADS.
    template <class Struct>
    Struct parse(const hl_option_table *table) const
    {
        Struct options;
        hl_options_init(table, &options, sizeof options);
        applyTo(table, &options);
        return options;
    }

    // The same, passing over the options that belong to other tables.
    template <class Struct>
    Struct parseOwn(const hl_option_table *table) const
    {
        Struct options;
        hl_options_init(table, &options, sizeof options);
        applyTo(table, &options, true);
        return options;
    }

    // Sets the members of a struct that has its defaults.
    void applyTo(const hl_option_table *table, void *options, bool ownOnly = false) const;

  private:
    std::list<std::pair<std::string, std::string>> pairs_;
};

} // namespace hyperline
