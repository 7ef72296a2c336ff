#include "hpk/hpk_dataset.h"

#include "common/max_memory.h"
#include "hpk/schema.h"

namespace hyperline
{

// Runs storage code for the library, which no exception may pass through.
template <class Body>
static bool forLibrary(hl_error *error, Body body) noexcept
{
    try {
        body();
        return true;
    } catch (const std::exception &failure) {
        error->status = HL_IO;
        CPLStrlcpy(error->message, failure.what(), sizeof error->message);
        return false;
    }
}

static bool readSource(void *context, uint64_t offset, void *data, size_t size, hl_error *error)
{
    VSILFILE *file = static_cast<HpkDataset::Source *>(context)->get();
    return forLibrary(error, [&] {
        if (!file || VSIFSeekL(file, offset, SEEK_SET) != 0 || VSIFReadL(data, 1, size, file) != size)
            throw Failure("cannot read " + std::to_string(size) + " bytes of the file at offset " +
                          std::to_string(offset) +
                          ": it has become shorter, or its disk or server has failed");
    });
}

static bool readOutput(void *context, uint64_t offset, void *data, size_t size, hl_error *error)
{
    return forLibrary(error, [&] { static_cast<OutputFile *>(context)->read(offset, data, size); });
}

static bool appendOutput(void *context, const void *data, size_t size, hl_error *error)
{
    return forLibrary(error, [&] { static_cast<OutputFile *>(context)->append(data, size); });
}

// The last bytes of a file, in which any two .hpk files differ. Empty for no file.
static std::string versionOf(VSILFILE *file)
{
    if (!file || VSIFSeekL(file, 0, SEEK_END) != 0)
        return "";
    std::string trailer(std::min<vsi_l_offset>(VSIFTellL(file), HL_HPK_TRAILER_SIZE), 0);
    VSIFSeekL(file, VSIFTellL(file) - trailer.size(), SEEK_SET);
    trailer.resize(VSIFReadL(trailer.data(), 1, trailer.size(), file));
    return trailer;
}

static std::string versionAt(const char *path)
{
    const HpkDataset::Source file(OutputFile::canReplace(path) ? VSIFOpenL(path, "rb") : nullptr, VSIFCloseL);
    return versionOf(file.get());
}

HpkDataset::HpkDataset(const char *path, VSILFILE *source, GDALAccess access, Options options)
    : reporter_("HPK", false), source_(source, VSIFCloseL), file_(nullptr, hl_hpk_free)
{
    GDALMajorObject::SetDescription(path);
    eAccess = access;
    reporter_.showBar(options.takeProgress());
    options.takeCallersOwn();
    std::optional<std::string> limit;
    if (access == GA_Update && options.has("MAX_MEMORY"))
        limit = options.take("MAX_MEMORY");
    Options threads;
    if (options.has("NUM_THREADS"))
        threads.add("NUM_THREADS=" + options.take("NUM_THREADS"));
    if (source && access == GA_Update) {
        // Fiona passes the options that it means to write with, and gives them again to the layer that it
        // makes.
        const LayerChoices unused(options);
        review_.begin(options.takeFor(hl_hpk_layer_option_table()));
        review_.idle(hl_hpk_layer_option_table(), "on a file that is opened for update: a layer keeps its "
                                                  "first settings, and a new one takes them with -lco");
    }
    options.expectNone("a file takes NUM_THREADS and PROGRESS, and MAX_MEMORY if it is written. The packing "
                       "options go to a layer, with -lco");
    const hl_work work = reporter_.work(threads.parse<hl_pack_options>(hl_pack_option_table()).work.threads);

    if (source && access == GA_Update && !OutputFile::canReplace(path))
        throw Failure("only a plain file or one in /vsimem/ can be updated: copy it to a folder first");
    if (access == GA_Update)
        version_ = source ? versionOf(source) : versionAt(path);
    const hl_hpk_storage storage = {&source_, readSource, nullptr};
    const uint64_t size = source && VSIFSeekL(source, 0, SEEK_END) == 0 ? VSIFTellL(source) : 0;
    hl_hpk *opened = nullptr;
    call(hl_hpk_open, source ? &storage : nullptr, size, &work, &opened);
    file_.reset(opened);
    if (access == GA_Update)
        limitMemory(limit ? limit->c_str() : nullptr);
    GDALDataset::SetMetadata(readMetadata(hl_hpk_properties(opened)).List());
    m_oMapFieldDomains = readDomains(hl_hpk_properties(opened));
    for (size_t i = 0; i < hl_hpk_layer_count(opened); i++)
        layers_.push_back(std::make_unique<HpkLayer>(*this, hl_hpk_layer_at(opened, i)));
    if (!source)
        beginChange();
}

void HpkDataset::limitMemory(const char *limit)
{
    hl_hpk_limit_memory(file_.get(), parseMaxMemory(limit), temporaryFiles_.forLibrary());
}

HL_CONST_3_12 OGRLayer *HpkDataset::GetLayer(int index) HL_CONST_3_12
{
    return index >= 0 && index < GetLayerCount() ? layers_[static_cast<size_t>(index)].get() : nullptr;
}

int HpkDataset::TestCapability(const char *capability) HL_CONST_3_12
{
    if (isOneOf(capability, {ODsCCreateLayer, ODsCDeleteLayer, ODsCCreateGeomFieldAfterCreateLayer,
                             ODsCTransactions, ODsCRandomLayerWrite, ODsCAddFieldDomain}))
        return eAccess == GA_Update;
    return isOneOf(capability, {ODsCCurveGeometries, ODsCMeasuredGeometries, ODsCZGeometries});
}

void HpkDataset::beginChange()
{
    if (eAccess != GA_Update)
        throw Failure("the file is open read-only");
    if (!output_) {
        checkFileIsUnchanged();
        beginOutput();
    }
    changed_ = true;
    resume();
}

void HpkDataset::beginOutput()
{
    output_ = OutputFile::create(GetDescription());
    const hl_hpk_storage sink = {output_.get(), readOutput, appendOutput};
    call(hl_hpk_begin_writing, file_.get(), &sink);
}

OGRLayer *HpkDataset::createLayer(const char *name, const OGRGeomFieldDefn &geometry, CSLConstList list)
{
    const bool created = guarded(CPLString().Printf("%s, layer %s", GetDescription(), name), [&] {
        for (const auto &layer : layers_)
            if (EQUAL(layer->GetName(), name))
                throw Failure("the file already has a layer of this name: use -append, -overwrite, or "
                              "another name with -nln");
        Options given(list);
        given.takeCallersOwn();
        if (given.has("PROGRESS"))
            reporter_.showBar(given.takeProgress());
        choices_ = LayerChoices(given);
        given = choices_.optionsFor(given, name);
        if (given.has("MAX_MEMORY"))
            limitMemory(given.take("MAX_MEMORY").c_str());
        const auto options = given.parse<hl_pack_options>(hl_hpk_layer_option_table());
        review_.begin(given);
        review_.checkEffects(geometry.GetType());
        if (options.rules.scope == HL_SCOPE_MAP && geometry.GetType() != wkbNone) {
            choices_.expectOwnAmong(name, {"TOLERANCE", "SCALE", "PAPER_TOLERANCE", "Z_TOLERANCE",
                                           "M_TOLERANCE", "SNAP", "LOCK", "ORDER", "FID", "GEOMETRY_NAME"});
            if (OGRLayer *first = GetLayerByName(mapLayer_.c_str()))
                checkSameCrs(*first, name, geometry.GetSpatialRef());
            else
                mapLayer_ = name;
        }
        beginChange();
        hl_hpk_layer *added = nullptr;
        call(hl_hpk_add_layer, file_.get(), name, &options, &added);
        try {
            auto layer = std::make_unique<HpkLayer>(*this, added);
            if (geometry.GetType() != wkbNone)
                layer->addGeometryField(geometry);
            layers_.push_back(std::move(layer));
        } catch (...) {
            hl_hpk_delete_layer(file_.get(), layers_.size());
            throw;
        }
    });
    return created ? layers_.back().get() : nullptr;
}

OGRErr HpkDataset::DeleteLayer(int index)
{
    return attempt(GetDescription(), [&] {
        if (!GetLayer(index))
            throw Failure("there is no layer " + std::to_string(index));
        beginChange();
        layers_.erase(layers_.begin() + index);
        hl_hpk_delete_layer(file_.get(), static_cast<size_t>(index));
    });
}

bool HpkDataset::AddFieldDomain(std::unique_ptr<OGRFieldDomain> &&domain, std::string &reason)
{
    const std::string name = domain->GetName();
    if (eAccess != GA_Update || GetFieldDomain(name)) {
        reason = eAccess != GA_Update ? "the file is open read-only"
                                      : "the file already has a domain of that name";
        return false;
    }
    m_oMapFieldDomains[name] = std::move(domain);
    return true;
}

// Returns whether the metadata or the domains differ from those stored.
bool HpkDataset::updateDescriptions()
{
    Bytes described;
    describeMetadata(GetMetadata(), &described);
    describeDomains(m_oMapFieldDomains, &described);
    bool changed = replaceProperties(hl_hpk_properties(file_.get()), described);
    for (const auto &layer : layers_)
        changed |= layer->updateDescription();
    return changed;
}

void HpkDataset::checkFileIsUnchanged() const
{
    if (const std::string now = versionAt(GetDescription()); now != version_ && !now.empty())
        throw Failure("another program has written the file since it was opened here, so this change is not "
                      "saved: run it again");
}

void HpkDataset::checkChoices() const
{
    std::vector<std::string> names(layers_.size());
    std::transform(layers_.begin(), layers_.end(), names.begin(),
                   [](const auto &layer) { return layer->GetName(); });
    choices_.checkNames(names);
}

void HpkDataset::publish()
{
    review_.warn("HPK");
    if (eAccess == GA_Update && updateDescriptions())
        beginChange();
    if (!changed_)
        return;
    checkChoices();
    temporaryFiles_.call(hl_hpk_finish, file_.get());
    source_.reset(); // Windows replaces no file that is open
    output_->publish([&] { checkFileIsUnchanged(); });
}

void HpkDataset::checkpoint()
{
    checkIsWhole();
    if (eAccess == GA_Update && updateDescriptions())
        beginChange();
    if (!changed_)
        return;
    if (inTransaction())
        throw Failure("a transaction is open: commit it before saving");
    if (!OutputFile::canReplace(GetDescription()))
        throw Failure("only a plain file or one in /vsimem/ can be saved before it is closed");
    try {
        const CPLErrorStateBackuper earlier; // as at close
        temporaryFiles_.call(hl_hpk_checkpoint, file_.get());
        source_.reset();
        source_.reset(output_->publishAndOpen([&] { checkFileIsUnchanged(); }));
        version_ = versionOf(source_.get());
        const hl_hpk_storage saved = {&source_, readSource, nullptr};
        call(hl_hpk_resume, file_.get(), &saved);
        beginOutput();
        changed_ = false;
    } catch (...) {
        spoil();
        throw;
    }
}

// From GDAL 3.7 ogr2ogr flushes every output, a pipe too.
bool HpkDataset::flush()
{
    return !OutputFile::canReplace(GetDescription()) || guarded(GetDescription(), [&] {
        checkChoices();
        checkpoint();
    });
}

} // namespace hyperline
