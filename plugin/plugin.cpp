// The entry point of gdal_Hyperline.so. GDAL may call it many times.
#include "commands/commands.h"
#include "common/driver.h"
#include "common/failure.h"
#include "common/system.h"

HL_PLUGIN_EXPORT void GDALRegister_Hyperline()
{
    using namespace hyperline;
    // Only C functions are safe to call until the release is known to be the right one.
    if (!GDALCheckVersion(GDAL_VERSION_MAJOR, GDAL_VERSION_MINOR, nullptr)) {
        CPLError(
            CE_Failure, CPLE_AppDefined,
            "Hyperline's drivers are not available: %s was built for GDAL %d.%d, and this program uses "
            "GDAL %s. Build or install Hyperline for that release, and put its folder in GDAL_DRIVER_PATH",
            pluginPath().c_str(), GDAL_VERSION_MAJOR, GDAL_VERSION_MINOR, GDALVersionInfo("RELEASE_NAME"));
        return;
    }
    if (GDALGetDriverByName("HPK"))
        return;
    guarded("Hyperline", [] {
        for (const auto make : {hpkDriver, generalizeDriver, smoothDriver, contourDriver, plotDriver})
            GetGDALDriverManager()->RegisterDriver(make().release());
        declareCommands();
    });
}
