#include "plot/sheet.h"

#include "common/fields.h"

namespace hyperline
{

// What goes through /vsigzip/ has the format of the name that it gets when it is uncompressed.
static std::string uncompressedName(const std::string &path)
{
    const size_t dot = path.rfind('.');
    if (!STARTS_WITH(path.c_str(), "/vsigzip/") || dot == std::string::npos)
        return path;
    if (EQUAL(&path[dot], ".svgz"))
        return path.substr(0, dot) + ".svg";
    return EQUAL(&path[dot], ".gz") ? path.substr(0, dot) : path;
}

Sheet::Sheet(const char *path, CSLConstList list) : reporter_("PLOT", false), plot_(nullptr, hl_plot_free)
{
    GDALMajorObject::SetDescription(path);
    eAccess = GA_Update;

    options_.add(list);
    options_.takeCallersOwn();
    reporter_.showBar(options_.takeProgress());
    reports_ = options_.takeFlag("REPORT", true);
    options_.expectNoneOf({hl_plot_style_table(), hl_plot_field_table()},
                          "is for a layer: give it with -lco");
    options_.expectAmong({hl_plot_option_table()}, "PLOT");
    auto options = options_.parse<hl_plot_options>(hl_plot_option_table());
    call(hl_plot_choose_format, uncompressedName(path).c_str(), options_.has("FORMAT"), &options);
    options.work = reporter_.work(options.work.threads);
    hl_plot *plot = nullptr;
    call(hl_plot_new, &options, &plot);
    plot_.reset(plot);
    markGiven(options_, nullptr);
    if (!reports_ && options_.has("ACCELERATION"))
        reporter_.note("ACCELERATION has no effect on the plot: it is for the estimate of time, which "
                       "REPORT=NO leaves out");
    if ((options.tiles || options.split != HL_SPLIT_NONE) && !takesSuffixes(path))
        throw Failure("TILES and SPLIT write several files, so the output cannot be a stream or a device");
    files_ = std::make_unique<SheetFiles>(path);
}

// `layer` is null for options that are not for one layer alone.
void Sheet::markGiven(const Options &options, const char *layer)
{
    hl_option_info option;
    for (const hl_option_table *table :
         {hl_plot_option_table(), hl_plot_field_table(), hl_plot_style_table()})
        for (size_t i = 0; hl_options_describe(table, i, &option); i++)
            if (options.has(option.key))
                call(hl_plot_mark_given, plot_.get(), layer, option.key);
}

HL_CONST_3_12 OGRLayer *Sheet::GetLayer(int index) HL_CONST_3_12
{
    return index >= 0 && index < GetLayerCount() ? layers_[static_cast<size_t>(index)].get() : nullptr;
}

int Sheet::TestCapability(const char *capability) HL_CONST_3_12
{
    return isOneOf(capability, {ODsCCreateLayer, ODsCCreateGeomFieldAfterCreateLayer, ODsCTransactions,
                                ODsCRandomLayerWrite, ODsCCurveGeometries, ODsCMeasuredGeometries,
                                ODsCZGeometries, ODsCAddFieldDomain});
}

OGRLayer *Sheet::createLayer(const char *name, const OGRGeomFieldDefn &geometry, CSLConstList list)
{
    const bool created = guarded(CPLString().Printf("%s, layer %s", GetDescription(), name), [&] {
        Options options(list);
        options.takeProgress();
        options.takeCallersOwn();
        const CPLStringList named = options.takePrefixed("FOR_");
        Options own;
        own.addJoined(named.FetchNameValueDef(name, ""));
        markGiven(options, nullptr);
        markGiven(own, name);
        options.add(own);
        for (int i = 0; i < named.size(); i++)
            namedLayers_.SetNameValue(std::string(named[i], strcspn(named[i], "=")).c_str(), "");
        layers_.push_back(std::make_unique<SheetLayer>(*this, *plot_, name, geometry, std::move(options)));
    });
    if (!created)
        spoil();
    return created ? layers_.back().get() : nullptr;
}

std::string Sheet::listOfLayers() const
{
    std::string list;
    for (const auto &layer : layers_)
        list += (list.empty() ? "the layers are " : ", ") + std::string(layer->GetDescription());
    return list;
}

// ogr2ogr gives every layer the same options, so a field that they name need only be in one of them.
void Sheet::checkNames() const
{
    for (const auto &[key, member] : {std::pair("PEN_FIELD", &hl_plot_fields::pen_field),
                                      std::pair("RANK_FIELD", &hl_plot_fields::rank_field),
                                      std::pair("LABEL_FIELD", &hl_plot_fields::label_field),
                                      std::pair("LABEL_PRIORITY_FIELD", &hl_plot_fields::priority_field)})
        for (const auto &layer : layers_) {
            const char *field = layer->fields().*member;
            if (field && std::none_of(layers_.begin(), layers_.end(), [&](const auto &other) {
                    return other->definition().GetFieldIndex(field) >= 0;
                }))
                namedField(layer->definition(), key, field);
        }
    for (int i = 0; i < namedLayers_.size(); i++) {
        const std::string name(namedLayers_[i], strcspn(namedLayers_[i], "="));
        if (std::none_of(layers_.begin(), layers_.end(),
                         [&](const auto &layer) { return EQUAL(layer->GetDescription(), name.c_str()); }))
            throw Failure("FOR_" + name + " names no layer of the plot; " + listOfLayers());
    }
}

void Sheet::publish()
{
    const std::unique_ptr<SheetFiles> files = std::move(files_);
    checkNames();
    const hl_plot_report &report = files->write(*plot_);
    Bytes summary;
    call(hl_plot_summary, &report, &summary);
    // GDAL has no level of message between a warning and debugging.
    if (reports_)
        fprintf(stderr, "PLOT: %.*s%s\n", static_cast<int>(summary.size),
                reinterpret_cast<const char *>(summary.data), files->summary().c_str());
}

} // namespace hyperline
