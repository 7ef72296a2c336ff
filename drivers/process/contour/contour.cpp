// Finds the heights in CONTOUR's source.
#include <hyperline/contour_source.h>

#include "process/contour/contour_layer.h"
#include "process/contour/side_source.h"
#include "process/contour/summit_layer.h"
#include "process/shared/prefix_dataset.h"

namespace hyperline
{
namespace
{

class HeightFinder
{
  public:
    explicit HeightFinder(ProcessDataset &dataset)
        : dataset_(dataset),
          heights_(dataset.options().parseOwn<hl_contour_source_options>(hl_contour_source_option_table())),
          columns_(dataset.options().parseOwn<hl_table_options>(hl_table_option_table())),
          choice_{columns_.z_field, heights_.where, NoData(heights_.nodata), heights_.codes,
                  heights_.code_field}
    {
    }

    void fill()
    {
        if (!heights_.cad)
            dataset_.review().idle({"LABEL_SIZE", "LABEL_DECIMALS"}, "without CAD=YES");
        if (heights_.cad && heights_.summits)
            throw Failure("a DXF file takes one layer, so SUMMITS cannot go with CAD: leave one of them out");
        if (!heights_.codes)
            dataset_.review().idle({"CODE_FIELD"}, "without BREAKLINE_CODES");
        if (dataset_.sourceName().empty() && dataset_.options().has("QUADRATIC"))
            return addEquation();
        if (auto table = Table::ofSource(dataset_, choice_.nodata.word)) {
            openSideSources();
            noteIdleRasterOptions();
            return addTable(std::move(table));
        }
        GDALDataset &source = dataset_.openSource(GDAL_OF_RASTER | GDAL_OF_VECTOR);
        openSideSources();
        if (source.GetRasterCount() && !(columns_.z_field && source.GetLayerCount()))
            return addRaster(source);
        if (const char *part = source.GetMetadataItem("SUBDATASET_1_NAME", "SUBDATASETS");
            part && !columns_.z_field)
            throw Failure(std::string("the source holds several rasters: name one, as in CONTOUR:") + part);
        addLayers();
    }

  private:
    using Start = std::function<void(hl_contour_options &, hl_contours **, Reporter &)>;

    void openSideSources()
    {
        if (heights_.breaklines)
            breaklines_ = std::make_shared<SideSource>(dataset_, "BREAKLINES", heights_.breaklines);
        if (heights_.boundary)
            boundary_ = std::make_shared<SideSource>(dataset_, "BOUNDARY", heights_.boundary);
    }

    void add(const char *name, const OGRSpatialReference *own, Start start)
    {
        const Crs given = columns_.crs ? crsFromText(columns_.crs) : nullptr;
        const auto withSides = [start = std::move(start), breaklines = breaklines_, boundary = boundary_,
                                choice = choice_](hl_contour_options options, const OGRSpatialReference *crs,
                                                  hl_contours **job, Reporter &reporter) {
            HeightChoice fitted = choice;
            fitted.arcTolerance = arcToleranceFor(options);
            const Shapes lines = breaklines ? breaklines->breaklines(fitted, crs, reporter) : nullptr,
                         polygons = boundary ? boundary->polygons(crs, fitted.arcTolerance) : nullptr;
            options.breaklines = lines.get();
            options.boundary = polygons.get();
            start(options, job, reporter);
        };
        dataset_.add(
            std::make_unique<ContourLayer>(dataset_, name, given ? given.get() : own, heights_, withSides));
        if (heights_.summits) {
            const std::string summits = EQUAL(name, "contour") ? "summits" : name + std::string("_summits");
            dataset_.add(std::make_unique<SummitLayer>(dataset_, summits.c_str(), given ? given.get() : own,
                                                       withSides));
        }
    }

    void refuseRowOptions(const char *source) const
    {
        for (const char *key : {"WHERE", "COLUMNS", "BREAKLINE_CODES"})
            if (dataset_.options().has(key))
                throw Failure(std::string(key) + " is for points and tables, not for " + source +
                              ": leave it out");
    }

    void noteIdleColumns(const std::string &why) const
    {
        dataset_.review().idle(
            {"COLUMNS", "X_FIELD", "Y_FIELD", "RADIUS_FIELD", "ANGLE_FIELD", "ANGLE_UNIT", "DECIMAL"}, why);
    }

    void noteIdleRasterOptions() const
    {
        dataset_.review().idle({"BAND"}, "on a table: Z_FIELD picks its heights");
        if (choice_.nodata.ignoresDeclared)
            dataset_.review().idle({"NODATA"}, "as NONE on points, which declare no value as missing");
    }

    void addEquation()
    {
        refuseRowOptions("an equation");
        const std::string why = "on an equation, which has no source";
        noteIdleColumns(why);
        dataset_.review().idle({"Z_FIELD", "BAND", "NODATA"}, why);
        if (dataset_.sourceOptions().size())
            Reporter(dataset_.driverName(), false)
                .note(std::string("SOURCE_") + dataset_.sourceOptions()[0] + " has no effect " + why);
        openSideSources();
        add("contour", nullptr, [](hl_contour_options &options, hl_contours **job, Reporter &) {
            call(hl_contour_equation, nullptr, &options, job);
        });
    }

    void addRaster(GDALDataset &raster)
    {
        if (columns_.z_field)
            throw Failure("Z_FIELD is for points and tables, and the source is a raster: use BAND");
        refuseRowOptions("a raster");
        noteIdleColumns("on a raster, since it is for a table");
        add("contour", raster.GetSpatialRef(),
            [heights = std::make_shared<RasterHeights>(raster, heights_.band, choice_.nodata)](
                hl_contour_options &options, hl_contours **job, Reporter &) {
                const hl_grid grid = heights->grid();
                call(hl_contour_grid, &grid, &options, job);
            });
    }

    void addTable(const std::shared_ptr<Table> &table)
    {
        size_t column = 0;
        call(hl_table_height_column, table->get(), &column);
        hasTable_ = true;
        if (hl_table_coordinates(table->get()) != HL_POLAR_COORDINATES)
            dataset_.review().idle({"ANGLE_UNIT"}, "on " + table->name() + ", which has no column of angles");
        if (heights_.where)
            table->keepWhere(heights_.where);
        add(table->name().c_str(), table->crs(),
            [table, choice = choice_](hl_contour_options &options, hl_contours **job, Reporter &reporter) {
                PointHeights(*table, choice, reporter).start(options, job);
            });
    }

    bool holdsBreaklines(const OGRLayer &layer) const { return breaklines_ && breaklines_->is(layer); }
    bool holdsBoundary(const OGRLayer &layer) const { return boundary_ && boundary_->is(layer); }

    void addLayer(OGRLayer &layer)
    {
        if (layer.GetGeomType() == wkbNone)
            return addTable(Table::ofLayer(dataset_, layer, choice_.nodata.word));
        HeightChoice choice = choice_;
        choice.lines = !holdsBreaklines(layer);
        choice.rings = choice.lines && !holdsBoundary(layer);
        PointHeights::check(layer, choice);
        add(layer.GetName(), layer.GetSpatialRef(),
            [&layer, choice](hl_contour_options &options, hl_contours **job, Reporter &reporter) {
                HeightChoice fitted = choice;
                fitted.arcTolerance = arcToleranceFor(options);
                PointHeights(layer, fitted, reporter).start(options, job);
            });
    }

    // Only the layers that have heights give contours. Those of breaklines or a boundary do only if there is
    // no other.
    void addLayers()
    {
        if (dataset_.options().has("BAND"))
            throw Failure("BAND is for a raster, and the source has none: use Z_FIELD");
        std::string reasons;
        const std::vector<OGRLayer *> &layers = dataset_.sourceLayers();
        const auto isSide = [&](const OGRLayer *layer) {
            return holdsBreaklines(*layer) || holdsBoundary(*layer);
        };
        const bool onlySides = std::all_of(layers.begin(), layers.end(), isSide);
        for (OGRLayer *layer : layers) {
            try {
                if (!isSide(layer) || (onlySides && (layers.size() == 1 || !holdsBoundary(*layer))))
                    addLayer(*layer);
            } catch (const Failure &failure) {
                reasons += std::string(reasons.empty() ? "" : "\n") + "layer " + layer->GetName() + ": " +
                           failure.what();
            }
        }
        if (!dataset_.GetLayerCount())
            throw Failure(reasons.empty() ? "the source has no raster and no layer" : reasons);
        noteIdleRasterOptions();
        if (!hasTable_)
            noteIdleColumns("on a layer that has its own geometry, since it is for a table");
    }

    ProcessDataset &dataset_;
    const hl_contour_source_options heights_;
    const hl_table_options columns_;
    const HeightChoice choice_;
    std::shared_ptr<SideSource> breaklines_, boundary_;
    bool hasTable_ = false;
};

} // namespace

std::unique_ptr<GDALDriver> contourDriver()
{
    return prefixDriver(
        "CONTOUR", "Hyperline contours of rasters, points and equations",
        {hl_contour_option_table(), hl_contour_source_option_table(), hl_table_option_table()},
        [](ProcessDataset &dataset) { HeightFinder(dataset).fill(); });
}

} // namespace hyperline
