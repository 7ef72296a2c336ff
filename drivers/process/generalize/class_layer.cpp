#include "process/generalize/class_layer.h"

#include <gdal_alg.h>
#include <gdal_rat.h>

#include <cmath>
#include <set>

#include "common/observer.h"
#include "process/shared/batch_reader.h"
#include "process/shared/prefix_dataset.h"

namespace hyperline
{
namespace
{

// Keeps what the polygonizer writes.
class PatchSink final : public LayerBase
{
  public:
    PatchSink(GDALDataset &owner, OGRLayer &like, PatchStore &patches)
        : LayerBase(owner, like), patches_(patches)
    {
    }

    void ResetReading() override {}
    OGRFeature *GetNextFeature() override { return nullptr; }
    int TestCapability(const char *capability) HL_CONST_3_12 override
    {
        return EQUAL(capability, OLCSequentialWrite);
    }
    OGRErr ICreateFeature(OGRFeature *patch) override
    {
        return attempt(GetDescription(), [&] { patches_.add(*patch); });
    }

  private:
    PatchStore &patches_;
};

GDALRasterBand &bandOf(GDALDataset &raster, int band, bool said)
{
    const int count = raster.GetRasterCount();
    if (band > count)
        throw Failure("BAND=" + std::to_string(band) + " is past the raster's " +
                      counted(static_cast<size_t>(count), "band"));
    if (!band && count > 1 && !said)
        throw Failure("the raster has " + std::to_string(count) +
                      " bands: name the one of classes with BAND");
    return *raster.GetRasterBand(band ? band : 1);
}

} // namespace

ClassLayer::ClassLayer(ProcessDataset &dataset, GDALDataset &raster, int band, const char *field, bool said,
                       size_t maxMemory)
    : DerivedLayer(dataset, stemOf(dataset.sourceName()).c_str()), band_(bandOf(raster, band, said)),
      maxMemory_(maxMemory)
{
    // A legend has far fewer classes than a byte has values, and a DEM far more heights.
    checkValues(said ? SIZE_MAX : 256);
    readNames();
    addField(field, OFTInteger);
    if (!names_.empty())
        addField((std::string(field) + "_name").c_str(), OFTString);
    addGeometryField(wkbPolygon, raster.GetSpatialRef());
}

// The polygonizer would round a fraction in silence.
void ClassLayer::checkValues(size_t mostClasses) const
{
    if (band_.GetRasterDataType() == GDT_Byte)
        return;
    const int width = band_.GetXSize();
    std::vector<double> row(static_cast<size_t>(width));
    std::vector<GByte> valid(row.size());
    std::set<double> classes;
    double last = NAN;
    const SourceWatch watch;
    for (int y = 0; y < band_.GetYSize(); y++) {
        checkForCancel();
        if (band_.RasterIO(GF_Read, 0, y, width, 1, row.data(), width, 1, GDT_Float64, 0, 0, nullptr) !=
                CE_None ||
            band_.GetMaskBand()->RasterIO(GF_Read, 0, y, width, 1, valid.data(), width, 1, GDT_Byte, 0, 0,
                                          nullptr) != CE_None)
            watch.fail("cannot read the raster");
        for (size_t x = 0; x < row.size(); x++) {
            if (!valid[x] || row[x] == last)
                continue;
            last = row[x];
            if (last != std::floor(last) || std::abs(last) > INT_MAX)
                throw Failure(
                    CPLString().Printf("the source is a raster: put CONTOUR: before its name to make "
                                       "lines of it. It has the value %.10g, so it is not one of "
                                       "classes, which are whole numbers of 32 bits",
                                       last));
            if (mostClasses != SIZE_MAX && classes.insert(last).second && classes.size() > mostClasses)
                throw Failure(
                    "the source is a raster: put CONTOUR: before its name to make lines of it. If its "
                    "many values are classes, say so with CLASS_FIELD=class");
        }
    }
}

void ClassLayer::readNames()
{
    const auto categories = band_.GetCategoryNames();
    for (int value = 0; categories && categories[value]; value++)
        if (*categories[value])
            names_[value] = categories[value];
    const GDALRasterAttributeTable *table = band_.GetDefaultRAT();
    const int name = table ? table->GetColOfUsage(GFU_Name) : -1;
    if (name < 0)
        return;
    const int value = table->GetColOfUsage(GFU_MinMax);
    for (int row = 0; row < table->GetRowCount(); row++)
        names_[value < 0 ? row : table->GetValueAsInt(row, value)] = table->GetValueAsString(row, name);
}

void ClassLayer::rewind()
{
    lastId_ = 0;
    patches_.emplace(maxMemory_);
    PatchSink sink(*GetDataset(), *this, *patches_);
    GDALRasterBand *mask = band_.GetMaskFlags() & GMF_ALL_VALID ? nullptr : band_.GetMaskBand();
    const GDALProgressFunc goOn = [](double done, const char *, void *reporter) {
        return static_cast<Reporter *>(reporter)->progress(readingShare * done) ? TRUE : FALSE;
    };
    const SourceWatch watch;
    if (GDALPolygonize(&band_, mask, OGRLayer::ToHandle(&sink), 0, nullptr, goOn, &reporter_) != CE_None)
        watch.fail("cannot make polygons of the raster");
    reporter_.eraseBar();
}

Feature ClassLayer::produce()
{
    Feature patch = patches_->next(*definition_);
    if (!patch)
        return nullptr;
    patch->SetFID(++lastId_);
    if (const auto name = names_.find(patch->GetFieldAsInteger(0)); name != names_.end())
        patch->SetField(1, name->second.c_str());
    return patch;
}

} // namespace hyperline
