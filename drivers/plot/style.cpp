#include "plot/style.h"

#include <ogr_featurestyle.h>

#include <cmath>

#include "common/gdal_compat.h"

namespace hyperline
{
namespace
{

using List = std::vector<std::string>;

// The number in a list of ids such as "mapinfo-pen-5,ogr-pen-2", or -1.
int standardId(const char *ids, const char *prefix)
{
    const char *found = ids ? strstr(ids, prefix) : nullptr;
    return found ? atoi(found + strlen(prefix)) : -1;
}

// Returns false for a colour that is wholly transparent.
bool addColor(List &options, const char *color)
{
    const std::string text = color ? color : "";
    if (text.size() < 7 || text[0] != '#' ||
        text.find_first_not_of("0123456789abcdefABCDEF", 1) != std::string::npos)
        return true;
    if (text.substr(7) == "00")
        return false;
    if (std::none_of(options.begin(), options.end(),
                     [](const std::string &pair) { return STARTS_WITH(pair.c_str(), "COLOR="); }))
        options.push_back("COLOR=" + text.substr(0, 7));
    return true;
}

// A size on the ground is passed over: it shows as one that depends on the scale.
template <class Tool>
void addSize(List &options, const char *key, Tool &tool)
{
    GBool absent = FALSE;
    tool.SetUnit(OGRSTUMM, 2);
    const double other = tool.Size(absent);
    tool.SetUnit(OGRSTUMM, 1);
    const double size = tool.Size(absent);
    if (!absent && size == other && size >= 0.2 && size <= 1000)
        options.push_back(CPLSPrintf("%s=%g", key, size));
}

std::string dashesOf(const char *pattern)
{
    static const std::pair<const char *, double> units[] = {
        {"cm", 10}, {"in", 25.4}, {"pt", 25.4 / 72}, {"px", 25.4 / 72}};
    const CPLStringList words(CSLTokenizeString2(pattern, " ", 0));
    std::string dashes;
    double total = 0;
    for (int i = 0; i < std::min(words.size(), 16); i++) {
        char *unit = nullptr;
        double length = std::abs(CPLStrtod(words[i], &unit));
        for (const auto &[name, millimetres] : units)
            length *= EQUAL(unit, name) ? millimetres : 1;
        total += length;
        dashes += CPLSPrintf("%s%g%s", i ? "/" : "", length, EQUAL(unit, "g") ? "g" : "");
    }
    return total > 0 && total < 1e30 ? dashes : "";
}

void addPen(List &options, OGRStylePen &pen)
{
    static const char *const standard[] = {"",    "",        "3/1.5",       "1.5/1",  "6/1.5",
                                           "0/1", "3/1/0/1", "3/1/0/1/0/1", "0.5/0.5"};
    GBool absent = FALSE;
    const int id = standardId(pen.Id(absent), "ogr-pen-");
    std::string dashes = dashesOf(pen.Pattern(absent));
    if (dashes.empty() && id >= 0 && id < static_cast<int>(std::size(standard)))
        dashes = standard[id];
    if (!dashes.empty())
        options.push_back("DASH=" + dashes);
    if (id == 1 || !addColor(options, pen.Color(absent)))
        options.emplace_back("OUTLINE=NO");
}

// A solid fill would take a pen too long, so only the patterns are drawn.
void addBrush(List &options, OGRStyleBrush &brush)
{
    static const double angles[] = {0, 90, -45, 45, 0, 45};
    GBool absent = FALSE;
    const int id = standardId(brush.Id(absent), "ogr-brush-");
    if (id < 2 || id > 7 || !addColor(options, brush.ForeColor(absent)))
        return;
    const double angle = brush.Angle(absent);
    options.emplace_back(id >= 6 ? "HATCH=CROSS" : "HATCH=YES");
    options.emplace_back(CPLSPrintf(
        "HATCH_ANGLE=%g", std::remainder(angles[id - 2] + (std::isfinite(angle) ? angle : 0), 360)));
}

void addSymbol(List &options, OGRStyleSymbol &symbol)
{
    static const char *const markers[] = {"PLUS",   "CROSS",    "CIRCLE",   "CIRCLE",  "SQUARE",
                                          "SQUARE", "TRIANGLE", "TRIANGLE", "DIAMOND", "DIAMOND"};
    GBool absent = FALSE;
    const int id = standardId(symbol.Id(absent), "ogr-sym-");
    options.push_back(std::string("MARKER=") +
                      markers[id >= 0 && id < static_cast<int>(std::size(markers)) ? id : 2]);
    addColor(options, symbol.Color(absent));
    addSize(options, "MARKER_SIZE", symbol);
}

std::string addLabel(List &options, OGRStyleLabel &label)
{
    GBool absent = FALSE;
    const double angle = label.Angle(absent);
    options.insert(options.begin(), "MARKER=NONE");
    options.emplace_back(
        CPLSPrintf("LABEL_ANGLE=%.1f", std::isfinite(angle) ? std::remainder(angle, 360) : 0));
    addColor(options, label.ForeColor(absent));
    addSize(options, "LABEL_SIZE", label);
    const char *text = label.TextString(absent);
    return text ? text : "";
}

} // namespace

StyleString::StyleString(const char *text)
{
    OGRStyleMgr manager;
    manager.InitStyleString(text);
    // The pen goes first, so that its colour is the feature's.
    for (const bool pens : {true, false})
        for (int i = 0; i < std::min(manager.GetPartCount(), 16); i++) {
            const std::unique_ptr<OGRStyleTool> tool(manager.GetPart(i));
            if (!tool || (tool->GetType() == OGRSTCPen) != pens)
                continue;
            if (pens)
                addPen(options, static_cast<OGRStylePen &>(*tool));
            else if (tool->GetType() == OGRSTCBrush)
                addBrush(options, static_cast<OGRStyleBrush &>(*tool));
            else if (tool->GetType() == OGRSTCSymbol)
                addSymbol(options, static_cast<OGRStyleSymbol &>(*tool));
            else if (tool->GetType() == OGRSTCLabel)
                label = addLabel(options, static_cast<OGRStyleLabel &>(*tool));
        }
}

} // namespace hyperline
