// The GENERALIZE driver: finds the layers of its source, and the options of each.
#include "common/fields.h"
#include "common/max_memory.h"
#include "process/generalize/class_layer.h"
#include "process/generalize/generalizing.h"
#include "process/shared/prefix_dataset.h"
#include "process/shared/redrawn_layer.h"

namespace hyperline
{
namespace
{

// A field that all layers are told of need be in only one of them.
void checkFields(const Options &options, const std::vector<OGRLayer *> &layers)
{
    for (const char *key : {"TOLERANCE_FIELD", "CLASS_FIELD", "RANK_FIELD"}) {
        const std::string name = Options(options).take(key);
        const auto hasField = [&](OGRLayer *layer) {
            return layer->GetLayerDefn()->GetFieldIndex(name.c_str()) >= 0;
        };
        if (options.has(key) && !layers.empty() && std::none_of(layers.begin(), layers.end(), hasField))
            namedField(*layers[0]->GetLayerDefn(), key, name.c_str());
    }
}

void addLayer(ProcessDataset &dataset, OGRLayer &source, const Options &common)
{
    checkFields(dataset.choices().optionsFor({}, source.GetName()), {&source});
    auto generalizing = std::make_unique<Generalizing>(dataset.choices().optionsFor(common, source.GetName()),
                                                       *source.GetLayerDefn());
    generalizing->review(dataset.review());
    dataset.add(std::make_unique<RedrawnLayer>(dataset, source, std::move(generalizing)));
}

// The values of the cells go into the field that CLASS_FIELD names.
void addRaster(ProcessDataset &dataset, GDALDataset &raster, const hl_generalize_source_options &choices)
{
    const int band = choices.band;
    Options options = dataset.options();
    const auto given = dataset.options().parseOwn<hl_generalize_options>(hl_generalize_option_table());
    const bool said = given.class_field || given.theme == HL_THEME_COVER || band;
    if (!given.class_field && given.topology && given.rules.scope != HL_SCOPE_SELF)
        options.add("CLASS_FIELD=class");
    DerivedLayer &patches = dataset.hold(
        std::make_unique<ClassLayer>(dataset, raster, band, given.class_field ? given.class_field : "class",
                                     said, parseMaxMemory(choices.max_memory)));
    checkFields(options, {&patches});
    addLayer(dataset, patches, options);
}

// Vectors come first, since GDAL can take a table of points for a raster.
GDALDataset &openEitherKind(ProcessDataset &dataset)
{
    try {
        return dataset.openSource(GDAL_OF_VECTOR);
    } catch (const Failure &) {
        if (!GDALIdentifyDriverEx(dataset.sourceName().c_str(), GDAL_OF_RASTER, nullptr, nullptr))
            throw;
    }
    return dataset.openSource(GDAL_OF_RASTER | GDAL_OF_VECTOR);
}

// A source that opens only as vectors is returned all the same, so that the error can say that it has no
// band.
GDALDataset &openRaster(ProcessDataset &dataset)
{
    try {
        return dataset.openSource(GDAL_OF_RASTER);
    } catch (const Failure &) {
        return openEitherKind(dataset);
    }
}

void fill(ProcessDataset &dataset)
{
    const auto choices =
        dataset.options().parseOwn<hl_generalize_source_options>(hl_generalize_source_option_table());
    const int band = choices.band;
    // A bad value is the fault to report, even if the source does not open either.
    dataset.options().parseOwn<hl_generalize_options>(hl_generalize_option_table());
    GDALDataset &source = band ? openRaster(dataset) : openEitherKind(dataset);
    if (source.GetRasterCount() && (band || dataset.sourceLayers().empty())) {
        addRaster(dataset, source, choices);
    } else {
        if (band)
            throw Failure("BAND is for a raster of classes, and the source has no band: leave it out");
        checkFields(dataset.options(), dataset.sourceLayers());
        for (OGRLayer *layer : dataset.sourceLayers())
            addLayer(dataset, *layer, dataset.options());
    }
    RedrawnLayer::formMap(dataset);
}

} // namespace

std::unique_ptr<GDALDriver> generalizeDriver()
{
    return prefixDriver(
        "GENERALIZE", "Hyperline generalization within a tolerance",
        {hl_generalize_option_table(), hl_generalize_source_option_table(), hl_map_layers_table()}, fill);
}

} // namespace hyperline
