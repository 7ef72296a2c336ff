#include "common/driver.h"

#include "common/append_guard.h"
#include "common/input_file.h"
#include "plot/dxf_source.h"
#include "plot/hpgl_dataset.h"
#include "plot/sheet.h"

namespace hyperline
{

static bool isHpgl(const GDALOpenInfo &info)
{
    const std::string extension = extensionOf(info.pszFilename);
    // Other programs use .plt too.
    return EQUAL(extension.c_str(), "hpgl") ||
           ((isOneOf(extension.c_str(), {"plt", "hpg", "hgl", "hp"}) ||
             STARTS_WITH(info.pszFilename, "/vsistdin")) &&
            hl_hpgl_identify(info.pabyHeader, static_cast<size_t>(info.nHeaderBytes)));
}

// A plot in a format that cannot be read is looked at too, so that ogr2ogr -append does not replace it.
static int identify(GDALOpenInfo *info)
{
    if (!info->fpL || (info->nOpenFlags & GDAL_OF_KIND_MASK) == GDAL_OF_RASTER)
        return FALSE;
    rememberIfDxf(*info);
    const std::string extension = extensionOf(info->pszFilename);
    // G-code shares the second list with other formats, as .nc with netCDF.
    const bool plot = isOneOf(extension.c_str(), {"plt", "gcode", "ngc", "svg", "steps"}) ||
                      (isOneOf(extension.c_str(), {"nc", "gc", "gco", "tap"}) &&
                       strstr(reinterpret_cast<const char *>(info->pabyHeader), "G21\nG90\n"));
    return isHpgl(*info) ? TRUE : plot ? GDAL_IDENTIFY_UNKNOWN : FALSE;
}

static GDALDataset *open(GDALOpenInfo *info)
{
    std::unique_ptr<GDALDataset> dataset;
    if (!identify(info) || !(info->nOpenFlags & GDAL_OF_VECTOR))
        return nullptr;
    const char *reason =
        "a plot is laid out as a whole, and cannot be added to: give all of its layers in one "
        "run, without -append, -update or -overwrite";
    guarded(info->pszFilename, [&] {
        // ogrinfo tries a damaged file again for update, and the damage is then still the reason to give.
        auto drawing = isHpgl(*info) ? openDrawing(*info) : nullptr;
        if (info->eAccess == GA_Update)
            throw Failure(reason);
        dataset = std::move(drawing);
    });
    if (!dataset)
        AppendGuard::failedToOpen(*info, reason);
    return dataset.release();
}

static GDALDataset *create(const char *path, int, int, int, GDALDataType, HL_LIST_3_13 options)
{
    GDALDataset *dataset = nullptr;
    guarded(path, [&] {
        AppendGuard::checkCreation(path);
        dataset = new Sheet(path, options);
    });
    return dataset;
}

std::unique_ptr<GDALDriver> plotDriver()
{
    auto driver = std::make_unique<GDALDriver>();
    describeDriver(*driver, "PLOT", "Hyperline pen plots: HP-GL, G-code, SVG and steps");
    acceptEverything(*driver);
    driver->SetMetadataItem(GDAL_DMD_EXTENSIONS, "hpgl plt gcode ngc svg steps");
    const hl_option_info report = {"REPORT", "boolean", nullptr, "YES",
                                   "Print the scale, the lengths and the time on standard error."},
                         named = {
                             "FOR_*", "text", nullptr, nullptr,
                             "Options for the layer of this name alone, as in FOR_roads=PEN=2,DASH=3/1."};
    driver->SetMetadataItem(GDAL_DMD_CREATIONOPTIONLIST,
                            optionXml("CreationOptionList", {hl_plot_option_table()}, {report}).c_str());
    driver->SetMetadataItem(
        GDAL_DS_LAYER_CREATIONOPTIONLIST,
        optionXml("LayerCreationOptionList", {hl_plot_field_table(), hl_plot_style_table()}, {named})
            .c_str());
    driver->SetMetadataItem(GDAL_DMD_OPENOPTIONLIST,
                            optionXml("OpenOptionList", {hl_hpgl_option_table()}).c_str());
    driver->pfnIdentify = identify;
    driver->pfnOpen = open;
    driver->pfnCreate = create;
    return driver;
}

} // namespace hyperline
