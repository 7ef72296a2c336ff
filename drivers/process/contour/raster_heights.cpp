#include "process/contour/raster_heights.h"

#include <cfloat>
#include <cmath>

#include "common/reporter.h"
#include "common/source_watch.h"

namespace hyperline
{

NoData::NoData(const char *text) : value(NAN), word(nullptr), ignoresDeclared(text && EQUAL(text, "NONE"))
{
    if (text && !isOneOf(text, {"NONE", "NAN", "INF", "-INF"}) && !hl_parse_number(text, &value))
        word = text;
}

// What a Float32 band holds for a value that was typed. The largest float is often written with too many
// digits, or too few.
static double asFloat(double value, bool roughly)
{
    return std::abs(value) > (roughly ? 3.4e38 : FLT_MAX) ? std::copysign(FLT_MAX, value)
                                                          : static_cast<float>(value);
}

RasterHeights::RasterHeights(GDALDataset &raster, int band, NoData nodata)
    : raster_(raster), missing_{nodata.value, NAN}
{
    if (nodata.word)
        throw Failure(std::string("NODATA=") + nodata.word +
                      " is not valid for a raster: give a number, or NONE");
    if (band > raster.GetRasterCount())
        throw Failure("there is no BAND=" + std::to_string(band) + ": the raster has " +
                      counted(static_cast<size_t>(raster.GetRasterCount()), "band"));
    band_ = raster.GetRasterBand(band);
    if (GDALDataTypeIsComplex(band_->GetRasterDataType()))
        throw Failure("band " + std::to_string(band) + " holds complex numbers, which are not heights");
    int declared = 0;
    const double value = band_->GetNoDataValue(&declared);
    if (declared && !nodata.ignoresDeclared)
        missing_[1] = value;
    const int flags = band_->GetMaskFlags();
    if (!nodata.ignoresDeclared && flags != GMF_ALL_VALID && flags != GMF_NODATA)
        mask_ = band_->GetMaskBand();
    if (band_->GetRasterDataType() == GDT_Float32)
        for (double &missing : missing_)
            missing = asFloat(missing, true);
}

void RasterHeights::blankHoles(int column, int row, int columns, int rows, double *heights, size_t stride)
{
    const auto width = static_cast<size_t>(columns);
    flags_.resize(mask_ ? width * static_cast<size_t>(rows) : 0);
    if (mask_ && mask_->RasterIO(GF_Read, column, row, columns, rows, flags_.data(), columns, rows, GDT_Byte,
                                 0, 0, nullptr) != CE_None)
        throw Failure("cannot read the raster's mask");
    const double first = missing_[0], second = missing_[1], scale = band_->GetScale(),
                 offset = band_->GetOffset();
    // Dividing by 10 gives the decimal that was meant, where multiplying by 0.1 may not.
    const double divisor = 1 / scale == std::round(1 / scale) && scale != 0 ? 1 / scale : 0;
    const bool huge = std::abs(first) >= 3.39e38 && std::abs(first) <= FLT_MAX;
    for (size_t line = 0; line < static_cast<size_t>(rows); line++) {
        double *z = heights + line * stride;
        for (size_t i = 0; i < width; i++)
            z[i] = (z[i] == first) | (z[i] == second) ? NAN : z[i];
        for (size_t i = 0; huge && i < width; i++)
            z[i] = z[i] / first > 0.995 ? NAN : z[i];
        for (size_t i = 0; mask_ && i < width; i++)
            z[i] = flags_[line * width + i] ? z[i] : NAN;
        for (size_t i = 0; (scale != 1 || offset != 0) && i < width; i++)
            z[i] = (divisor != 0 ? z[i] / divisor : z[i] * scale) + offset;
    }
}

// GDAL would keep every block that it has read, up to a share of the machine's memory. They are dropped at
// the end of a row of blocks, once there are a few megabytes of them.
void RasterHeights::read(int column, int row, int columns, int rows, double *heights, size_t stride)
{
    int blockColumns = 0, blockRows = 0;
    band_->GetBlockSize(&blockColumns, &blockRows);
    const int period = blockRows * std::max(1, 256 / blockRows);
    for (const int end = row + rows; row < end; row += rows, heights += static_cast<size_t>(rows) * stride) {
        rows = std::min(end - row, period - row % period);
        const SourceWatch watch;
        const std::string doing = "cannot read the raster from row " + std::to_string(row);
        if (band_->RasterIO(GF_Read, column, row, columns, rows, heights, columns, rows, GDT_Float64, 0,
                            static_cast<GSpacing>(stride) * GSpacing{sizeof(double)}, nullptr) != CE_None)
            watch.fail(doing.c_str());
        blankHoles(column, row, columns, rows, heights, stride);
        watch.check(doing.c_str());
        sinceFlush_ += static_cast<size_t>(columns) * static_cast<size_t>(rows);
        if ((row + rows) % period == 0 && sinceFlush_ > 1000000 && raster_.GetAccess() == GA_ReadOnly) {
            sinceFlush_ = 0;
            for (GDALRasterBand *band : raster_.GetBands())
                band->FlushCache(false);
            if (mask_)
                mask_->FlushCache(false);
        }
    }
}

hl_grid RasterHeights::grid()
{
    hl_grid grid = {sizeof grid, static_cast<size_t>(band_->GetXSize()),
                    static_cast<size_t>(band_->GetYSize())};
    if (GDALGetGeoTransform(&raster_, grid.transform) != CE_None)
        std::copy_n(std::initializer_list<double>{0, 1, 0, 0, 0, 1}.begin(), 6, grid.transform);
    grid.context = this;
    grid.read = [](void *context, size_t column, size_t row, size_t columns, size_t rows, double *heights,
                   size_t stride, hl_error *error) noexcept {
        try {
            static_cast<RasterHeights *>(context)->read(static_cast<int>(column), static_cast<int>(row),
                                                        static_cast<int>(columns), static_cast<int>(rows),
                                                        heights, stride);
            return true;
        } catch (const std::exception &failure) {
            CPLStrlcpy(error->message, failure.what(), sizeof error->message);
            return false;
        }
    };
    return grid;
}

} // namespace hyperline
