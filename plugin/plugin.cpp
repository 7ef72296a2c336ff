// The entry point of gdal_Hyperline.so. GDAL may call it many times.
#include "common/driver.h"
#include "common/failure.h"

extern "C" __attribute__((visibility("default"))) void GDALRegister_Hyperline()
{
    using namespace hyperline;
    if (!GDAL_CHECK_VERSION("Hyperline") || GDALGetDriverByName("HPK"))
        return;
    guarded("Hyperline", [] {
        for (const auto make : {hpkDriver, generalizeDriver, smoothDriver, contourDriver, plotDriver})
            GetGDALDriverManager()->RegisterDriver(make().release());
    });
}
