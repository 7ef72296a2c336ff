#include "common/dxf.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <cpl_vsi.h>

#include <map>
#include <memory>
#include <string>

namespace hyperline
{

// The first value of each variable. A text DXF is pairs of lines: a group's code, and its value.
static std::map<std::string, std::string> dxfHeader(const char *path)
{
    // AutoCAD's headers have about a thousand pairs, and lines of at most 2,049 characters.
    const int mostPairs = 20000, longestLine = 4096;
    std::map<std::string, std::string> variables;
    const std::unique_ptr<VSILFILE, decltype(&VSIFCloseL)> file(VSIFOpenL(path, "rb"), VSIFCloseL);
    const CPLErrorStateBackuper earlier;
    const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
    std::string name;
    for (int i = 0; file && i < mostPairs; i++) {
        const char *line = CPLReadLine2L(file.get(), longestLine, nullptr);
        const int code = line ? atoi(line) : 0;
        line = line ? CPLReadLine2L(file.get(), longestLine, nullptr) : nullptr;
        const std::string value = line ? CPLString(line).Trim() : CPLString("ENDSEC");
        if (code == 9)
            name = value;
        else if (value == "ENDSEC")
            break;
        else
            variables.emplace(name, value);
    }
    return variables;
}

double dxfUnit(const char *path)
{
    static const std::map<std::string, double> metres = {
        {"1", 0.0254}, {"2", 0.3048},  {"3", 1609.344}, {"4", 0.001}, {"5", 0.01},          {"6", 1},
        {"7", 1000},   {"10", 0.9144}, {"13", 1e-6},    {"14", 0.1},  {"21", 1200.0 / 3937}};
    auto header = dxfHeader(path);
    // GDAL writes every DXF from one template, which says inches. Unlike a CAD program's, it has no date.
    if (header["$INSUNITS"] == "1" && header["$ACADVER"] == "AC1018" && !header.count("$TDCREATE"))
        return 0;
    const auto known = metres.find(header["$INSUNITS"]);
    return known == metres.end() ? 0 : known->second;
}

} // namespace hyperline
