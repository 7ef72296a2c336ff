#include "process/contour/point_heights.h"

#include <cmath>

#include "common/fields.h"
#include "common/source_watch.h"

namespace hyperline
{

bool PointHeights::isHeight(double z) const
{
    return !std::isnan(z) && z != missing_;
}

void PointHeights::add(hl_point point, double z, GIntBig origin)
{
    points_.push_back(point);
    z_.push_back(z);
    origins_.push_back(origin);
}

std::string PointHeights::nameOf(size_t point) const
{
    if (!table_)
        return "feature " + std::to_string(origins_[point]);
    const hl_table *table = table_->get();
    const auto row = static_cast<size_t>(origins_[point]);
    std::string words;
    for (size_t column = 0; column < hl_table_column_count(table); column++) {
        const char *name = hl_table_column_name(table, column), *cell = hl_table_cell(table, row, column);
        if (*cell && isOneOf(name, {"P", "POINT", "PT", "ID", "NAME"}))
            words += std::string(", point ") + cell;
        else if (*cell && hl_is_description_name(name))
            words += std::string(", ") + cell;
    }
    const std::string number = "row " + std::to_string(hl_table_row_number(table, row));
    // A long description is left out, so that the name is not cut in the middle of a letter.
    return words.empty() || words.size() > 100 ? number : number + " (" + words.substr(2) + ")";
}

void PointHeights::start(hl_contour_options options, hl_contours **job)
{
    const Shapes breaklines = coded_.wanted() ? coded_.breaklines(options.breaklines, options.work) : nullptr;
    if (breaklines)
        options.breaklines = breaklines.get();
    options.lines = lines_.get();
    options.name_context = this;
    options.name_point = [](void *self, size_t point, char *name, size_t size) {
        guarded("CONTOUR",
                [&] { CPLStrlcpy(name, static_cast<PointHeights *>(self)->nameOf(point).c_str(), size); });
    };
    call(hl_contour_points, hl_path{points_.data(), points_.size(), z_.data(), nullptr}, &options, job);
}

PointHeights::PointHeights(Table &table, const HeightChoice &choice, Reporter &reporter)
    : missing_(choice.nodata.value), coded_(choice.codes, choice.codeField), table_(&table)
{
    const std::vector<hl_point> points = table.points();
    size_t column = 0, left = 0, first = 0;
    call(hl_table_height_column, table.get(), &column);
    std::vector<double> heights;
    try {
        heights = table.numbers(column);
    } catch (const Failure &failure) {
        const bool word = strstr(failure.what(), "is not a number");
        throw Failure(failure.what() +
                      std::string(word ? "; if it stands for no height, give it as NODATA" : ""));
    }
    const size_t descriptions = coded_.wanted() ? coded_.columnOf(table) : 0;
    for (size_t row = 0; row < points.size(); row++) {
        const bool placed = !std::isnan(points[row].x);
        const bool taken = placed && isHeight(heights[row]);
        if (taken)
            add(points[row], heights[row], static_cast<GIntBig>(row));
        else if (placed && left++ == 0)
            first = hl_table_row_number(table.get(), row);
        if (coded_.wanted())
            coded_.add(points[row], taken ? heights[row] : NAN,
                       hl_table_cell(table.get(), row, descriptions));
    }
    if (left)
        reporter.note("left out " + counted(left, "row") + " with no height, starting at row " +
                      std::to_string(first));
}

namespace
{
// Filters a layer while it lives.
class Selection
{
  public:
    Selection(OGRLayer &layer, const char *where) : layer_(layer), where_(where)
    {
        const SourceWatch watch;
        if (where && layer.SetAttributeFilter(where) != OGRERR_NONE)
            watch.fail(("WHERE is not valid (" + listOfFields(*layer.GetLayerDefn()) + ")").c_str());
        layer.ResetReading();
    }
    Selection(const Selection &) = delete;
    Selection &operator=(const Selection &) = delete;
    ~Selection()
    {
        if (where_)
            layer_.SetAttributeFilter(nullptr);
    }

  private:
    OGRLayer &layer_;
    const char *where_;
};

struct Vertex {
    hl_point at;
    double z;
    bool joined; // to the one before it
};

struct VertexList final : OGRDefaultConstGeometryVisitor {
    explicit VertexList(const HeightChoice &wanted) : choice(wanted) {}
    using OGRDefaultConstGeometryVisitor::visit;
    void visit(const OGRPoint *point) override
    {
        if (!point->IsEmpty() || !std::isnan(point->getX()) != !std::isnan(point->getY()))
            add({{point->getX(), point->getY()}, point->getZ(), false}, choice.points);
    }
    void visit(const OGRLineString *line) override { add(*line, choice.lines); }
    void visit(const OGRLinearRing *ring) override { add(*ring, choice.rings); }
    void add(const OGRSimpleCurve &line, bool wanted)
    {
        for (int i = 0; i < line.getNumPoints(); i++)
            add({{line.getX(i), line.getY(i)}, line.getZ(i), i > 0}, wanted);
    }
    void add(const Vertex &vertex, bool wanted)
    {
        any = true;
        if (wanted)
            vertices.push_back(vertex);
    }

    const HeightChoice &choice;
    std::vector<Vertex> vertices;
    bool any = false; // wanted or not
};
} // namespace

double arcToleranceFor(const hl_contour_options &options)
{
    double tolerance = 0;
    call(hl_accuracy_in_units, &options.accuracy, &options.ground, &tolerance);
    return tolerance / 50;
}

void PointHeights::check(OGRLayer &layer, const HeightChoice &choice)
{
    if (choice.where) {
        const Selection selection(layer, choice.where);
        if (!readFeature(layer))
            throw Failure(std::string("no feature meets WHERE=") + choice.where);
    }
    if (choice.field) {
        namedField(*layer.GetLayerDefn(), "Z_FIELD", choice.field);
        return;
    }
    if (wkbHasZ(layer.GetGeomType()))
        return;
    layer.ResetReading();
    while (const Feature feature = layer.GetGeomType() == wkbUnknown ? readFeature(layer) : nullptr)
        if (feature->GetGeometryRef() && feature->GetGeometryRef()->Is3D())
            return;
    throw Failure("the geometry has no Z, so name the field of heights with Z_FIELD; " +
                  listOfFields(*layer.GetLayerDefn()));
}

void PointHeights::endLine(size_t first, GIntBig id, bool withHeights)
{
    if (points_.size() < first + 2)
        return;
    call(hl_shapes_add_line, lines_.get(), id,
         hl_path{&points_[first], points_.size() - first, withHeights ? &z_[first] : nullptr, nullptr});
    points_.resize(first);
    z_.resize(first);
    origins_.resize(first);
}

static double heightIn(const OGRFeature &feature, int field, const char *missing)
{
    if (field < 0 || (missing && EQUAL(CPLString(feature.GetFieldAsString(field)).Trim().c_str(), missing)))
        return NAN;
    return numberIn(feature, field);
}

PointHeights::PointHeights(OGRLayer &layer, const HeightChoice &choice, Reporter &reporter,
                           OGRCoordinateTransformation *into)
    : missing_(choice.nodata.value), coded_(choice.codes, choice.codeField)
{
    const int index = choice.field ? namedField(*layer.GetLayerDefn(), "Z_FIELD", choice.field) : -1;
    const int descriptions = coded_.wanted() ? coded_.fieldOf(*layer.GetLayerDefn()) : -1;
    size_t left = 0;
    GIntBig first = 0;
    VertexList list(choice);
    const Selection selection(layer, choice.where);
    LinearReader reader(layer, into ? 0 : choice.arcTolerance);
    while (const Feature feature = reader.next()) {
        const GIntBig id = feature->GetFID();
        const OGRGeometry *geometry = feature->GetGeometryRef();
        const double height = heightIn(*feature, index, choice.nodata.word);
        list.vertices.clear();
        list.any = false;
        if (geometry && !geometry->IsEmpty())
            geometry->accept(&list);
        const bool inZ = !choice.field && geometry && geometry->Is3D();
        const bool draped = !choice.points && !inZ && std::isnan(height);
        bool whole = list.any;
        size_t start = points_.size();
        for (auto &[at, z, joined] : list.vertices) {
            const double own = inZ ? z : height;
            if (into && !into->Transform(1, &at.x, &at.y))
                throw Failure("feature " + std::to_string(id) + " is outside the CRS of the heights");
            if (!std::isfinite(at.x) || !std::isfinite(at.y) || std::isinf(own))
                throw Failure("feature " + std::to_string(id) +
                              " has a coordinate or a height that is not finite: correct it, or remove it");
            const bool usable = draped || isHeight(own);
            if (!joined || !usable) {
                endLine(start, id, !draped);
                start = points_.size();
            }
            if (usable)
                add(at, own, id);
            whole &= usable;
            if (coded_.wanted() && list.vertices.size() == 1)
                coded_.add(at, usable ? own : NAN, feature->GetFieldAsString(descriptions));
        }
        endLine(start, id, !draped);
        if (!whole && !left++)
            first = id;
    }
    if (left)
        reporter.note("left out " + counted(left, choice.points ? "feature" : "breakline") +
                      " with no height or no position, starting at feature " + std::to_string(first));
}

} // namespace hyperline
