#include "process/shared/prefix_dataset.h"

#include <optional>

#include "common/dxf.h"
#include "common/system.h"
#include <hyperline/sources.h>

namespace hyperline
{

void ProcessDataset::parseName(std::string rest)
{
    const size_t keyEnd =
        rest.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_");
    if (keyEnd != std::string::npos && keyEnd > 0 && rest[keyEnd] == '=' && !exists(rest)) {
        const size_t colon = rest.find(':');
        if (colon == std::string::npos)
            throw Failure("the options need a colon after them: write " + driver_ +
                          ":KEY=VALUE,KEY=VALUE:source");
        const CPLStringList pairs(CSLTokenizeString2(rest.substr(0, colon).c_str(), ",", CSLT_HONOURSTRINGS));
        if (EQUAL(pairs[pairs.size() - 1], "SCALE=1") && !exists(rest.substr(colon + 1)) &&
            isdigit(static_cast<unsigned char>(rest[colon + 1])))
            throw Failure("a colon ends the options here, so write a scale as SCALE=50000, without the 1:");
        for (int i = 1; i < pairs.size(); i++)
            if (STARTS_WITH_CI(pairs[i - 1], "SCALE=") && CPLGetValueType(pairs[i]) == CPL_VALUE_INTEGER)
                throw Failure("a comma ends an option here, so write a scale without commas, as SCALE=50000");
        options_.add(pairs.List());
        rest.erase(0, colon + 1);
    }
    sourceName_ = rest;
}

static bool hasLayerChoices(const std::vector<const hl_option_table *> &tables)
{
    return std::count(tables.begin(), tables.end(), hl_map_layers_table()) > 0;
}

ProcessDataset::ProcessDataset(const std::string &driver, const std::vector<const hl_option_table *> &tables,
                               const GDALOpenInfo &info)
    : driver_(driver), review_(tables)
{
    GDALMajorObject::SetDescription(info.pszFilename);
    parseName(info.pszFilename + driver.size() + 1);
    options_.add(info.papszOpenOptions);
    sourceOptions_ = options_.takePrefixed("SOURCE_");
    callersOptions_ = options_.takeCallersOwn();
    progress_ = options_.takeProgress();
    if (hasLayerChoices(tables))
        choices_ = LayerChoices(options_);
    options_.expectAmong(tables, driver);
    if (!hasLayerChoices(tables))
        review_.begin(options_);
}

ProcessDataset::~ProcessDataset()
{
    for (const auto &layer : layers_)
        layer->halt();
}

static bool isRaster(const std::string &name)
{
    GDALDriverH driver = GDALIdentifyDriverEx(name.c_str(), GDAL_OF_RASTER, nullptr, nullptr);
    return driver && !GDALGetMetadataItem(driver, GDAL_DCAP_VECTOR, nullptr);
}

// A header's unit is often left at a template's, so it is believed only where the job cannot do without one.
void ProcessDataset::adoptDrawingUnit()
{
    bool needed = false;
    for (OGRLayer *layer : source_->layers()) {
        const Options options = choices_.optionsFor(options_, layer->GetName());
        for (const auto &[key, value] : options.pairs()) {
            hl_length length = {};
            needed |= key == "SCALE" || (hl_parse_length(value.c_str(), &length) && length.unit == HL_METRES);
        }
    }
    const double metres = needed && !options_.has("CRS") ? dxfUnit(sourceName_.c_str()) : 0;
    if (metres == 0)
        return;
    const Crs crs(new OGRSpatialReference);
    crs->SetLocalCS("Drawing");
    crs->SetLinearUnits("drawing unit", metres);
    for (OGRLayer *layer : source_->layers())
        layer->GetLayerDefn()->GetGeomFieldDefn(0)->SetSpatialRef(crs.get());
    Reporter(driver_, false)
        .note(CPLSPrintf("the drawing's unit is taken to be %.10g m, as its header says", metres));
}

GDALDataset &ProcessDataset::openSource(unsigned kinds)
{
    if (sourceName_.empty())
        throw Failure("no source is named: write " + driver_ + ":source");
    CPLStringList options = sourceOptions_;
    if (const char *encoding = callersOptions_.FetchNameValue("@ENCODING"))
        options.AddNameValue("@ENCODING", encoding);
    try {
        source_ = std::make_unique<Source>(sourceName_, kinds, options, "cannot open the source");
    } catch (const Failure &) {
        if (!(kinds & GDAL_OF_RASTER) && isRaster(sourceName_))
            throw Failure("the source is a raster: put CONTOUR: before its name to make lines of its "
                          "heights, or GENERALIZE: to make polygons of its classes");
        throw;
    }
    if (EQUAL(source_->dataset().GetDriverName(), "DXF"))
        adoptDrawingUnit();
    if (!source_->layers().empty())
        GDALDataset::SetMetadata(source_->dataset().GetMetadata());
    return source_->dataset();
}

const std::vector<OGRLayer *> &ProcessDataset::sourceLayers() const
{
    static const std::vector<OGRLayer *> none;
    return source_ ? source_->layers() : none;
}

const char *ProcessDataset::sourcePath() const
{
    if (!source_)
        return files_.empty() ? GDALDataset::GetDescription() : files_[0].c_str();
    const auto *inner = dynamic_cast<const ProcessDataset *>(&source_->dataset());
    return inner ? inner->sourcePath() : source_->dataset().GetDescription();
}

// The description is the name that was opened, for all but one caller. ogr2ogr compares it with its output's
// name before it deletes that file, and has to see the file that is yet to be read: otherwise
// `ogr2ogr a.gpkg SMOOTH:a.gpkg` destroys its source. Nothing explicit can take the place of this test. GDAL
// asks the source nothing else first, and gives no sign of who is asking; and the file's path cannot be the
// answer for everyone, since shared datasets, VRT files and QGIS open a dataset again by its description. No
// feature depends on it.
const char *ProcessDataset::GetDescription() const
{
    const bool translating = isInFunction(HL_RETURN_ADDRESS(), "GDALVectorTranslate");
    return translating ? sourcePath() : GDALDataset::GetDescription();
}

// It is never null, even for an equation, because test_ogrsf takes that for granted.
char **ProcessDataset::GetFileList()
{
    char **files = source_ ? source_->dataset().GetFileList() : nullptr;
    for (const std::string &path : files_)
        files = CSLAddString(files, path.c_str());
    return files ? files : static_cast<char **>(CPLCalloc(1, sizeof *files));
}

void ProcessDataset::checkLayers()
{
    std::optional<Failure> first;
    for (const auto &layer : layers_) {
        try {
            if (layer->check())
                return;
        } catch (const Failure &failure) {
            if (!first)
                first.emplace(layers_.size() > 1
                                  ? Failure(std::string("layer ") + layer->GetName() + ": " + failure.what())
                                  : failure);
        }
    }
    if (first)
        throw Failure(*first);
}

HL_CONST_3_12 OGRLayer *ProcessDataset::GetLayer(int index) HL_CONST_3_12
{
    if (index < 0 || index >= GetLayerCount())
        return nullptr;
    return shown_ ? shown_ : layers_[static_cast<size_t>(index)].get();
}

int ProcessDataset::TestCapability(const char *capability) HL_CONST_3_12
{
    return isOneOf(capability, {ODsCMeasuredGeometries, ODsCZGeometries});
}

std::vector<std::string> ProcessDataset::GetFieldDomainNames(CSLConstList options) const
{
    return source_ ? source_->dataset().GetFieldDomainNames(options) : std::vector<std::string>();
}

const OGRFieldDomain *ProcessDataset::GetFieldDomain(const std::string &name) const
{
    return source_ ? source_->dataset().GetFieldDomain(name) : nullptr;
}

namespace
{
struct PrefixDriver final : GDALDriver {
    std::vector<const hl_option_table *> tables;
    void (*fill)(ProcessDataset &) = nullptr;
};
} // namespace

static int identify(GDALDriver *driver, GDALOpenInfo *info)
{
    const size_t length = strlen(driver->GetDescription());
    return EQUALN(info->pszFilename, driver->GetDescription(), length) && info->pszFilename[length] == ':';
}

static GDALDataset *open(GDALDriver *driver, GDALOpenInfo *info)
{
    // ogrinfo tries for update whatever did not open for reading, and -sql the other way round. A refusal
    // would follow the real error, or come before a good result.
    const bool update = info->eAccess == GA_Update;
    if (!identify(driver, info) || (update && !(info->nOpenFlags & GDAL_OF_VERBOSE_ERROR)))
        return nullptr;
    const auto &prefix = *static_cast<PrefixDriver *>(driver);
    std::unique_ptr<ProcessDataset> dataset;
    const bool opened = guarded(info->pszFilename, [&] {
        if (update)
            throw Failure("this driver only reads: open it read-only, and write its layers to another file");
        dataset = std::make_unique<ProcessDataset>(driver->GetDescription(), prefix.tables, *info);
        prefix.fill(*dataset);
        dataset->checkLayers();
        dataset->review().warn(driver->GetDescription());
    });
    return opened ? dataset.release() : nullptr;
}

std::unique_ptr<GDALDriver> prefixDriver(const char *name, const char *longName,
                                         const std::vector<const hl_option_table *> &tables,
                                         void (*fill)(ProcessDataset &))
{
    auto driver = std::make_unique<PrefixDriver>();
    describeDriver(*driver, name, longName);
    const hl_option_info passed = {"SOURCE_*", "text", nullptr, nullptr,
                                   "An open option for the source, without this start."};
    const std::vector<hl_option_info> more =
        hasLayerChoices(tables) ? std::vector{forLayerOption, passed} : std::vector{passed};
    driver->SetMetadataItem(GDAL_DMD_OPENOPTIONLIST, optionXml("OpenOptionList", tables, more).c_str());
    driver->SetMetadataItem(GDAL_DMD_CONNECTION_PREFIX, (std::string(name) + ":").c_str());
    driver->SetMetadataItem(GDAL_DCAP_OPEN, "YES");
    driver->tables = tables;
    driver->fill = fill;
    driver->pfnIdentifyEx = identify;
    driver->pfnOpenWithDriverArg = open;
    return driver;
}

} // namespace hyperline
