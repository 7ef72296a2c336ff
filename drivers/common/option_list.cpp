#include "common/option_list.h"

#include <cpl_minixml.h>

#include <algorithm>

#include "common/gdal_compat.h"
#include "common/system.h"
#include "hyperline/option_groups.h"

namespace hyperline
{

static void addOption(CPLXMLNode *list, const hl_option_info &option)
{
    const std::string type = option.type;
    CPLXMLNode *node = CPLCreateXMLNode(list, CXT_Element, "Option");
    CPLAddXMLAttributeAndValue(node, "name", option.key);
    CPLAddXMLAttributeAndValue(node, "type",
                               type == "boolean"   ? "boolean"
                               : type == "choice"  ? "string-select"
                               : type == "integer" ? "int"
                               : type == "number"  ? "float"
                                                   : "string");
    CPLAddXMLAttributeAndValue(node, "description", option.help);
    if (const char *group = hl_option_group(option.key, nullptr))
        CPLAddXMLAttributeAndValue(node, "group", group);
    if (option.initial)
        CPLAddXMLAttributeAndValue(node, "default", option.initial);
    const CPLStringList choices(CSLTokenizeString2(option.choices, "/", 0));
    for (int i = 0; i < choices.size(); i++) {
        CPLXMLNode *value = CPLCreateXMLElementAndValue(node, "Value", choices[i]);
        // Fiona spells a flag so.
        if (isOneOf(choices[i], {"YES", "NO"}))
            CPLAddXMLAttributeAndValue(value, "alias", EQUAL(choices[i], "YES") ? "ON" : "OFF");
    }
}

static size_t placeOf(const hl_option_info &option)
{
    size_t place = 0;
    hl_option_group(option.key, &place);
    return place;
}

std::string optionXml(const char *root, const std::vector<const hl_option_table *> &tables,
                      const std::vector<hl_option_info> &more)
{
    std::vector<hl_option_info> options = more;
    hl_option_info row;
    for (const hl_option_table *table : tables)
        for (size_t i = 0; hl_options_describe(table, i, &row); i++)
            options.push_back(row);
    options.push_back({"PROGRESS", "boolean", nullptr, nullptr,
                       "Show a bar on standard error during long work. The default is YES at a terminal."});
    std::stable_sort(options.begin(), options.end(), [](const hl_option_info &a, const hl_option_info &b) {
        return placeOf(a) < placeOf(b);
    });

    const CPLXMLTreeCloser list(CPLCreateXMLNode(nullptr, CXT_Element, root));
    for (const hl_option_info &option : options)
        addOption(list.get(), option);
    const std::unique_ptr<char, decltype(&VSIFree)> text(CPLSerializeXMLTree(list.get()), VSIFree);
    return text.get();
}

std::vector<const char *> keysOf(const std::vector<const hl_option_table *> &tables)
{
    std::vector<const char *> keys;
    hl_option_info option;
    for (const hl_option_table *table : tables)
        for (size_t i = 0; hl_options_describe(table, i, &option); i++)
            keys.push_back(option.key);
    return keys;
}

void Options::add(CSLConstList list)
{
    for (; list && *list; list++)
        add(*list);
}

void Options::add(const std::string &pair)
{
    const size_t equals = pair.find('=');
    if (equals == std::string::npos)
        throw Failure("the option \"" + pair + "\" has no value: write KEY=VALUE");
    // A leading @ tells GDAL not to check a key.
    const size_t start = pair[0] == '@';
    pairs_.emplace_back(CPLString(pair.substr(start, equals - start)).Trim().toupper(),
                        pair.substr(equals + 1));
}

// GDAL takes the @ off a key before a driver sees it, so these have to be known by name.
CPLStringList Options::takeCallersOwn()
{
    CPLStringList taken;
    for (const char *key : {"NATIVE_DATA", "VALIDATE_OPEN_OPTIONS", "LIST_ALL_TABLES", "NOLOCK", "IMMUTABLE",
                            "ENCODING", "FORCE_SRS_DETECTION", "ROOT_PATH"})
        if (has(key))
            taken.SetNameValue((std::string("@") + key).c_str(), take(key).c_str());
    return taken;
}

void Options::addJoined(const std::string &pairs)
{
    add(CPLStringList(CSLTokenizeString2(pairs.c_str(), ",", CSLT_HONOURSTRINGS)).List());
}

std::string Options::take(const char *key, const std::string &absent)
{
    std::string value = absent;
    for (const auto &pair : pairs_)
        if (pair.first == key)
            value = pair.second;
    pairs_.remove_if([&](const auto &pair) { return pair.first == key; });
    return value;
}

CPLStringList Options::takePrefixed(const char *prefix)
{
    CPLStringList taken;
    const auto matches = [&](const auto &pair) { return STARTS_WITH(pair.first.c_str(), prefix); };
    for (const auto &pair : pairs_)
        if (matches(pair))
            taken.SetNameValue(pair.first.c_str() + strlen(prefix), pair.second.c_str());
    pairs_.remove_if(matches);
    return taken;
}

Options Options::takeFor(const hl_option_table *table)
{
    Options taken;
    const auto matches = [&](const auto &pair) { return hl_options_has(table, pair.first.c_str()); };
    std::copy_if(pairs_.begin(), pairs_.end(), std::back_inserter(taken.pairs_), matches);
    pairs_.remove_if(matches);
    return taken;
}

bool Options::takeFlag(const char *key, bool absent)
{
    const CPLString value = CPLString(take(key, absent ? "YES" : "NO")).toupper();
    const bool on = value == "YES" || value == "TRUE" || value == "ON" || value == "1";
    if (!on && CPLTestBool(value))
        throw Failure(key + ("=" + value) + " is not valid: give YES or NO");
    return on;
}

bool Options::takeProgress()
{
    return takeFlag("PROGRESS", errorsGoToTerminal());
}

void Options::expectNoneOf(const std::vector<const hl_option_table *> &tables, const char *advice) const
{
    for (const auto &pair : pairs_)
        for (const hl_option_table *table : tables)
            if (hl_options_has(table, pair.first.c_str()))
                throw Failure(pair.first + " " + advice);
}

bool Options::has(const char *key) const
{
    return std::any_of(pairs_.begin(), pairs_.end(), [&](const auto &pair) { return pair.first == key; });
}

void Options::expectNone(const char *advice) const
{
    if (!pairs_.empty())
        throw Failure("unknown option " + pairs_.front().first + "; " + advice);
}

void Options::expectAmong(const std::vector<const hl_option_table *> &tables, const std::string &driver) const
{
    Options unknown = *this;
    for (const hl_option_table *table : tables)
        unknown.takeFor(table);
    if (unknown.pairs_.empty())
        return;
    std::vector<const char *> keys = keysOf(tables);
    keys.push_back("PROGRESS");
    char nearest[256];
    if (hl_suggest_names(unknown.pairs_.front().first.c_str(), keys.data(), keys.size(), nearest,
                         sizeof nearest))
        unknown.expectNone(nearest);
    unknown.expectNone(("\"ogrinfo --format " + driver + "\" lists the options").c_str());
}

void Options::applyTo(const hl_option_table *table, void *options, bool ownOnly) const
{
    // A bad GDAL_NUM_THREADS leaves the default, as it does in GDAL's own drivers.
    hl_options_set(table, options, "NUM_THREADS", CPLGetConfigOption("GDAL_NUM_THREADS", "ALL_CPUS"),
                   nullptr);
    for (const auto &pair : pairs_)
        if (!ownOnly || hl_options_has(table, pair.first.c_str()))
            call(hl_options_set, table, options, pair.first.c_str(), pair.second.c_str());
}

} // namespace hyperline
