# GDAL's own version check takes a newer minor release for a mismatch.
find_package(GDAL CONFIG REQUIRED)
if(GDAL_VERSION VERSION_LESS 3.6)
    message(FATAL_ERROR "Hyperline needs GDAL 3.6 or later, and found ${GDAL_VERSION}")
endif()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS ../drivers/*.cpp)
add_library(gdal_Hyperline MODULE plugin.cpp ${sources})
# GDAL's headers take longer to compile than the drivers do, so each folder is compiled as one.
set_target_properties(gdal_Hyperline PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
foreach(source ${sources})
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
endforeach()
# The macros of Windows' own header would reach the rest of its folder.
set_source_files_properties(../drivers/common/system.cpp PROPERTIES UNITY_GROUP system)
target_include_directories(gdal_Hyperline PRIVATE ../drivers ../core/include)
# The plugin carries its own copy of the library, so that it is one file which works wherever it is put.
# Only linking it keeps the library's private headers out of the drivers' reach.
target_link_libraries(gdal_Hyperline PRIVATE $<LINK_ONLY:hyperline_internal> GDAL::GDAL ${CMAKE_DL_LIBS})
if(NOT WIN32 AND NOT APPLE)
    target_link_options(gdal_Hyperline PRIVATE -Wl,--exclude-libs,ALL)
endif()
set_target_properties(gdal_Hyperline PROPERTIES PREFIX "" LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/gdalplugins)

set(HYPERLINE_PLUGIN_DIR ${CMAKE_INSTALL_LIBDIR}/gdalplugins CACHE STRING "Where the plugin is installed")
set(HYPERLINE_PYTHON_DIR lib/python3/dist-packages CACHE STRING "Where the Python package is installed")
set(HYPERLINE_QGIS_DIR share/qgis/python/plugins CACHE STRING "Where the QGIS plugin is installed")
install(TARGETS gdal_Hyperline LIBRARY DESTINATION ${HYPERLINE_PLUGIN_DIR})
install(DIRECTORY python/hyperline DESTINATION ${HYPERLINE_PYTHON_DIR} PATTERN __pycache__ EXCLUDE)
install(DIRECTORY qgis/hyperline_qgis DESTINATION ${HYPERLINE_QGIS_DIR} PATTERN __pycache__ EXCLUDE)

# The installed package finds the library and the plugin by their paths from its own folder.
cmake_path(APPEND CMAKE_INSTALL_PREFIX ${HYPERLINE_PYTHON_DIR} hyperline OUTPUT_VARIABLE package)
cmake_path(APPEND CMAKE_INSTALL_PREFIX ${HYPERLINE_PLUGIN_DIR} OUTPUT_VARIABLE plugins)
file(RELATIVE_PATH library_folder ${package} ${CMAKE_INSTALL_FULL_LIBDIR})
file(RELATIVE_PATH plugin_folder ${package} ${plugins})
file(WRITE ${CMAKE_CURRENT_BINARY_DIR}/folders.txt "${library_folder}\n${plugin_folder}\n")
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/folders.txt DESTINATION ${HYPERLINE_PYTHON_DIR}/hyperline)
