#include "common/dxf.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <cpl_vsi.h>

#include <complex>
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

bool isFromDxf(const OGRFeatureDefn &definition)
{
    return definition.GetFieldIndex("SubClasses") >= 0 && definition.GetFieldIndex("EntityHandle") >= 0;
}

static std::complex<double> vertexOf(const OGRLineString &line, int index)
{
    return {line.getX(index), line.getY(index)};
}

// What turns the side before a vertex into the side after it, as a complex factor.
static std::complex<double> turnAt(const OGRLineString &line, int index)
{
    return (vertexOf(line, index + 1) - vertexOf(line, index)) /
           (vertexOf(line, index) - vertexOf(line, index - 1));
}

// The run that starts at `first`, which may be of one chord.
static ChordRun runFrom(const OGRLineString &line, int first, double step)
{
    const std::complex<double> start = vertexOf(line, first), turn = turnAt(line, first + 1);
    const double chord = std::abs(vertexOf(line, first + 1) - start), half = std::abs(std::arg(turn)) / 2;
    // Chords that GDAL computed are equal to this share; to less if they are short and far from the origin.
    const double rounding = std::max(1e-6, 2e-15 * std::abs(start) / chord);
    ChordRun run = {first, first + 1};
    if (!(std::abs(std::abs(turn) - 1) < rounding && half > 2 * rounding &&
          2 * half < step * M_PI / 180 + 2 * rounding))
        return run;
    while (run.last + 1 < line.getNumPoints() && std::abs(turnAt(line, run.last) - turn) < rounding)
        run.last++;
    run.radius = chord / (2 * std::sin(half));
    run.error = run.radius * (1 - std::cos(half));
    return run;
}

std::vector<ChordRun> chordRunsOf(const OGRLineString &line, double step, int fewest)
{
    std::vector<ChordRun> runs;
    for (int first = 0; first + 2 < line.getNumPoints();) {
        const ChordRun run = runFrom(line, first, step);
        if (run.last - first >= fewest)
            runs.push_back(run);
        first = run.last;
    }
    return runs;
}

namespace
{
struct ChordFinder final : OGRDefaultConstGeometryVisitor {
    using OGRDefaultConstGeometryVisitor::visit;
    void visit(const OGRPoint *) override {}
    void visit(const OGRLinearRing *ring) override { visit(static_cast<const OGRLineString *>(ring)); }
    void visit(const OGRLineString *line) override
    {
        for (const ChordRun &run : chordRunsOf(*line, step)) {
            widest.radius = std::max(widest.radius, run.radius);
            widest.error = std::max(widest.error, run.error);
        }
    }

    double step = 0;
    ChordRun widest;
};
} // namespace

ChordRun widestChordRun(const OGRGeometry &geometry, double step)
{
    ChordFinder finder;
    finder.step = step;
    geometry.accept(&finder);
    return finder.widest;
}

} // namespace hyperline
