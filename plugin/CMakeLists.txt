# GDAL's own version check takes a newer minor release for a mismatch.
find_package(GDAL CONFIG REQUIRED)
if(GDAL_VERSION VERSION_LESS 3.6)
    message(FATAL_ERROR "Hyperline needs GDAL 3.6 or later, and found ${GDAL_VERSION}")
endif()

file(GLOB sources CONFIGURE_DEPENDS ../drivers/*/*.cpp)
add_library(gdal_Hyperline MODULE plugin.cpp ${sources})
target_include_directories(gdal_Hyperline PRIVATE ../drivers)
# The plugin carries its own copy of the library, so that it is one file which works wherever it is put.
target_link_libraries(gdal_Hyperline PRIVATE hyperline_internal GDAL::GDAL)
target_link_options(gdal_Hyperline PRIVATE -Wl,--exclude-libs,ALL)
set_target_properties(gdal_Hyperline PROPERTIES PREFIX "" LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/gdalplugins)
