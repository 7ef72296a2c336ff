#include "process/shared/source.h"

#include <optional>

#include "common/input_file.h"
#include "common/observer.h"
#include "common/source_watch.h"
#include "process/shared/dxf_layer.h"

namespace hyperline
{
namespace
{

// One layer of a source such as an OSM file, whose layers come mixed in one stream. Read by itself, such a
// layer fails once the features of the others have piled up, so each pass reads the stream through a handle
// of its own. A handle cannot serve two layers: told that only its points are wanted, the OSM driver stops
// building lines and polygons for good.
class InterleavedLayer final : public LayerBase
{
  public:
    InterleavedLayer(const Source &source, OGRLayer &layer)
        : LayerBase(source.dataset(), layer), source_(source), layer_(layer)
    {
        OGRLayer::SetMetadata(layer.GetMetadata());
    }

    void ResetReading() override
    {
        stream_.reset();
        ended_ = false;
    }

    OGRFeature *GetNextFeature() override
    {
        Feature feature;
        guarded(GetDescription(), [&] {
            do
                feature = readOn();
            while (feature && !passesFilters(*feature));
        });
        return feature.release();
    }

    const char *GetFIDColumn() HL_CONST_3_12 override { return layer_.GetFIDColumn(); }
    int TestCapability(const char *capability) HL_CONST_3_12 override
    {
        return EQUAL(capability, OLCStringsAsUTF8) && layer_.TestCapability(capability);
    }

  private:
    void openStream()
    {
        stream_ = source_.open("cannot open the source again");
        if (EQUAL(stream_->GetDriverName(), "OSM"))
            stream_->ExecuteSQL((std::string("SET interest_layers = ") + GetDescription()).c_str(), nullptr,
                                nullptr);
    }

    Feature readOn()
    {
        if (!stream_ && !ended_)
            openStream();
        while (stream_) {
            OGRLayer *owner = nullptr;
            Feature feature(stream_->GetNextFeature(&owner, nullptr, nullptr, nullptr));
            if (!feature) {
                stream_.reset();
                ended_ = true;
            } else if (strcmp(owner->GetName(), GetDescription()) == 0) {
                return feature;
            }
        }
        return nullptr;
    }

    const Source &source_;
    OGRLayer &layer_;
    GDALDatasetUniquePtr stream_;
    bool ended_ = false;
};

} // namespace

Source::Source(std::string name, unsigned kinds, CPLStringList options, const char *failure)
    : name_(std::move(name)), kinds_(kinds), options_(std::move(options)), dataset_(open(failure))
{
    const bool interleaved = dataset_->TestCapability(ODsCRandomLayerRead);
    if (interleaved && STARTS_WITH(name_.c_str(), "/vsistdin"))
        copyStandardInput();
    for (OGRLayer *layer : dataset_->GetLayers()) {
        if (interleaved)
            layer = wrappers_.emplace_back(std::make_unique<InterleavedLayer>(*this, *layer)).get();
        else if (EQUAL(dataset_->GetDriverName(), "DXF"))
            layer = wrappers_.emplace_back(std::make_unique<DxfLayer>(*dataset_, *layer)).get();
        layers_.push_back(layer);
    }
}

GDALDatasetUniquePtr Source::open(const char *failure) const
{
    const SourceWatch watch;
    // A drawing's blocks are read as it opens.
    std::optional<FineChords> fine;
    if (EQUAL(extensionOf(name_).c_str(), "dxf"))
        fine.emplace();
    GDALDatasetUniquePtr opened(
        GDALDataset::Open(name_.c_str(), kinds_ | GDAL_OF_VERBOSE_ERROR, nullptr, options_.List()));
    if (!opened)
        watch.fail(failure);
    return opened;
}

// Each layer takes a pass, and GDAL can go back over only the first megabyte of a pipe.
void Source::copyStandardInput()
{
    using File = std::unique_ptr<VSILFILE, int (*)(VSILFILE *)>;
    copy_.path = CPLGenerateTempFilename("hyperline");
    const File pipe(VSIFOpenL(name_.c_str(), "rb"), VSIFCloseL);
    File copy(VSIFOpenL(copy_.path.c_str(), "wb"), VSIFCloseL);
    bool copied = pipe && copy;
    std::vector<char> block(65536);
    for (size_t size = block.size(); copied && size == block.size();) {
        checkForCancel();
        size = VSIFReadL(block.data(), 1, block.size(), pipe.get());
        copied = VSIFWriteL(block.data(), 1, size, copy.get()) == size;
    }
    if (!copied || VSIFCloseL(copy.release()) != 0)
        throw Failure("cannot copy standard input to " + copy_.path +
                      ": set CPL_TMPDIR to a folder that has room for it, or name the source's file");
    name_ = copy_.path;
}

Source::TemporaryFile::~TemporaryFile()
{
    if (!path.empty())
        VSIUnlink(path.c_str());
}

} // namespace hyperline
