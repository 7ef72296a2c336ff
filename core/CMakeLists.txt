find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
set(needs geos>=3.10 libzstd zlib)
if(NOT HYPERLINE_WHEEL)
    list(APPEND needs proj)
endif()
pkg_check_modules(HYPERLINE_NEEDS REQUIRED IMPORTED_TARGET ${needs})

# The font is compiled in, so that the library needs no file at run time.
find_file(HYPERLINE_FONT rowmans.jhf PATHS /usr/share /usr/local/share PATH_SUFFIXES hershey-fonts REQUIRED
          DOC "Hershey's Roman Simplex, from Debian's hershey-fonts-data")
cmake_path(REPLACE_FILENAME HYPERLINE_FONT greeks.jhf OUTPUT_VARIABLE greek_font)
file(READ ${HYPERLINE_FONT} roman_bytes HEX)
file(READ ${greek_font} greek_bytes HEX)
string(REGEX REPLACE "(..)" "0x\\1," font_bytes ${roman_bytes}${greek_bytes})
configure_file(plot/font/hershey.c.in hershey.c @ONLY)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
if(HYPERLINE_WHEEL)
    list(FILTER sources EXCLUDE REGEX crs_by_proj)
    list(APPEND sources ../plugin/python/crs_by_pyproj.c)
endif()
add_library(hyperline_objects OBJECT ${sources} ${CMAKE_CURRENT_BINARY_DIR}/hershey.c)
target_include_directories(hyperline_objects PUBLIC . include)
target_compile_definitions(hyperline_objects PRIVATE HL_VERSION="${PROJECT_VERSION}" PUBLIC _GNU_SOURCE)
target_compile_options(hyperline_objects PRIVATE -Wpedantic -Wconversion -Wno-sign-conversion -Wmissing-prototypes -Wvla)
target_link_libraries(hyperline_objects PUBLIC PkgConfig::HYPERLINE_NEEDS Threads::Threads m)

# For the plugin and the tests, which also use what the shared library hides.
add_library(hyperline_internal STATIC)
target_link_libraries(hyperline_internal PUBLIC hyperline_objects)

add_library(hyperline SHARED)
add_library(Hyperline::hyperline ALIAS hyperline)
target_link_libraries(hyperline PRIVATE hyperline_objects)
target_link_options(hyperline PRIVATE -Wl,--as-needed -Wl,--exclude-libs,ALL)
target_include_directories(hyperline INTERFACE $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
                           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
set_target_properties(hyperline PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

include(CMakePackageConfigHelpers)
set(config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/Hyperline)
write_basic_package_version_file(HyperlineConfigVersion.cmake COMPATIBILITY SameMajorVersion)
file(RELATIVE_PATH pc_to_headers ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(hyperline.pc.in hyperline.pc @ONLY)
install(TARGETS hyperline EXPORT Hyperline)
install(DIRECTORY include/hyperline TYPE INCLUDE)
install(EXPORT Hyperline NAMESPACE Hyperline:: FILE HyperlineConfig.cmake DESTINATION ${config_folder})
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/HyperlineConfigVersion.cmake DESTINATION ${config_folder})
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/hyperline.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
# The font's licence asks that its credits go wherever it does.
install(FILES ${HYPERLINE_FONT} ${greek_font} plot/font/font-credits.txt DESTINATION ${CMAKE_INSTALL_DATADIR}/hyperline/fonts)
