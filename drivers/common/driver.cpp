#include "common/driver.h"

#include <hyperline/base.h>

namespace hyperline
{

void describeDriver(GDALDriver &driver, const char *name, const char *longName)
{
    driver.SetDescription(name);
    driver.SetMetadataItem(GDAL_DMD_LONGNAME, longName);
    driver.SetMetadataItem("HYPERLINE_VERSION", hl_version());
    for (const char *capability : {GDAL_DCAP_VECTOR, GDAL_DCAP_VIRTUALIO, GDAL_DCAP_MULTIPLE_VECTOR_LAYERS,
                                   GDAL_DCAP_Z_GEOMETRIES, GDAL_DCAP_MEASURED_GEOMETRIES})
        driver.SetMetadataItem(capability, "YES");
}

void acceptEverything(GDALDriver &driver)
{
    driver.SetMetadataItem(GDAL_DMD_CREATIONFIELDDATATYPES,
                           "Integer Integer64 Real String Date DateTime Time Binary IntegerList "
                           "Integer64List RealList StringList");
    driver.SetMetadataItem(GDAL_DMD_CREATIONFIELDDATASUBTYPES, "Boolean Int16 Float32 JSON UUID");
    for (const char *capability : {GDAL_DCAP_CREATE_LAYER, GDAL_DCAP_CREATE_FIELD, GDAL_DCAP_CURVE_GEOMETRIES,
                                   GDAL_DCAP_FEATURE_STYLES})
        driver.SetMetadataItem(capability, "YES");
    driver.pfnDelete = [](const char *path) { return VSIUnlink(path) == 0 ? CE_None : CE_Failure; };
}

} // namespace hyperline
