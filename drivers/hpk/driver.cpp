#include "common/driver.h"

#include <utility>

#include "common/append_guard.h"
#include "common/input_file.h"
#include "hpk/hpk_dataset.h"
#include <hyperline/sources.h>

namespace hyperline
{

// A file that has only the extension is worth opening, for the sake of a message that says what is wrong with
// it.
static int identify(GDALOpenInfo *info)
{
    if (!info->fpL)
        return FALSE;
    if (hl_hpk_recognizes(info->pabyHeader, static_cast<size_t>(info->nHeaderBytes)))
        return TRUE;
    return EQUAL(extensionOf(info->pszFilename).c_str(), "hpk") ? GDAL_IDENTIFY_UNKNOWN : FALSE;
}

static GDALDataset *open(GDALOpenInfo *info)
{
    GDALDataset *dataset = nullptr;
    if (!identify(info) || !(info->nOpenFlags & GDAL_OF_VECTOR))
        return nullptr;
    guarded(info->pszFilename, [&] {
        dataset = new HpkDataset(info->pszFilename, std::exchange(info->fpL, nullptr), info->eAccess,
                                 Options(info->papszOpenOptions));
    });
    if (!dataset && info->nHeaderBytes > 0)
        AppendGuard::failedToOpen(*info, "it could not be opened for update");
    return dataset;
}

static GDALDataset *create(const char *path, int, int, int, GDALDataType, HL_LIST_3_13 options)
{
    GDALDataset *dataset = nullptr;
    guarded(path, [&] {
        AppendGuard::checkCreation(path);
        dataset = new HpkDataset(path, nullptr, GA_Update, Options(options));
    });
    return dataset;
}

constexpr hl_option_info maxMemoryOption = {
    "MAX_MEMORY", "text", nullptr, nullptr,
    "Work in cells, through temporary files, if packing would take more memory than this, such as 2GB. It is "
    "for the whole file. The default is half of the usable memory."};

std::unique_ptr<GDALDriver> hpkDriver()
{
    auto driver = std::make_unique<GDALDriver>();
    describeDriver(*driver, "HPK", "Hyperline hyperbola-packed vectors");
    acceptEverything(*driver);
    driver->SetMetadataItem(GDAL_DMD_EXTENSION, "hpk");
    driver->SetMetadataItem(GDAL_DMD_EXTENSIONS, "hpk");
    for (const char *capability :
         {GDAL_DCAP_DELETE_LAYER, GDAL_DCAP_FIELD_DOMAINS, GDAL_DCAP_NOTNULL_FIELDS, GDAL_DCAP_UNIQUE_FIELDS,
          GDAL_DCAP_DEFAULT_FIELDS, GDAL_DCAP_NOTNULL_GEOMFIELDS, GDAL_DCAP_COORDINATE_EPOCH})
        driver->SetMetadataItem(capability, "YES");
    driver->SetMetadataItem(GDAL_DMD_CREATION_FIELD_DOMAIN_TYPES, "Coded Range Glob");
    driver->SetMetadataItem(GDAL_DS_LAYER_CREATIONOPTIONLIST,
                            optionXml("LayerCreationOptionList",
                                      {hl_hpk_layer_option_table(), hl_map_layers_table()},
                                      {forLayerOption, maxMemoryOption})
                                .c_str());
    driver->pfnIdentify = identify;
    driver->pfnOpen = open;
    driver->pfnCreate = create;
    return driver;
}

} // namespace hyperline
