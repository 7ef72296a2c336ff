find_package(PkgConfig REQUIRED)
set(needs geos>=3.10 libzstd zlib)
if(NOT HYPERLINE_WHEEL)
    list(APPEND needs proj)
endif()
pkg_check_modules(HYPERLINE_NEEDS REQUIRED IMPORTED_TARGET ${needs})

# The font is compiled in, so that the library needs no file at run time.
set(fonts ${CMAKE_CURRENT_SOURCE_DIR}/plot/font)
file(READ ${fonts}/rowmans.jhf roman_bytes HEX)
file(READ ${fonts}/greeks.jhf greek_bytes HEX)
string(REGEX REPLACE "(..)" "0x\\1," font_bytes ${roman_bytes}${greek_bytes})
configure_file(plot/font/hershey.c.in hershey.c @ONLY)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
if(HYPERLINE_WHEEL)
    list(FILTER sources EXCLUDE REGEX crs_by_proj)
    list(APPEND sources ../plugin/python/crs_by_pyproj.c)
endif()
add_library(hyperline_objects OBJECT ${sources} ${CMAKE_CURRENT_BINARY_DIR}/hershey.c)
target_include_directories(hyperline_objects PUBLIC . include)
target_compile_definitions(hyperline_objects PRIVATE HL_BUILDING_LIBRARY HL_VERSION="${PROJECT_VERSION}")
if(NOT MSVC)
    target_compile_options(hyperline_objects PRIVATE -Wpedantic -Wconversion -Wno-sign-conversion -Wmissing-prototypes -Wvla)
endif()
if(CMAKE_C_COMPILER_ID MATCHES Clang)
    # Whole constants are enums here, and take part in arithmetic with doubles.
    target_compile_options(hyperline_objects PRIVATE -Wno-enum-float-conversion)
endif()
if(MINGW)
    # Its isnan and isfinite are macros with a branch for each type, and the one for float draws a warning.
    target_compile_options(hyperline_objects PRIVATE -Wno-float-conversion)
endif()
target_link_libraries(hyperline_objects PUBLIC PkgConfig::HYPERLINE_NEEDS)
if(NOT WIN32)
    find_package(Threads REQUIRED)
    target_link_libraries(hyperline_objects PUBLIC Threads::Threads m)
endif()

# For the plugin and the tests, which also use what the shared library hides.
add_library(hyperline_internal STATIC)
target_link_libraries(hyperline_internal PUBLIC hyperline_objects)

add_library(hyperline SHARED)
add_library(Hyperline::hyperline ALIAS hyperline)
target_link_libraries(hyperline PRIVATE hyperline_objects)
if(MINGW)
    target_link_options(hyperline PRIVATE -static-libgcc)
elseif(NOT WIN32 AND NOT APPLE)
    target_link_options(hyperline PRIVATE -Wl,--as-needed -Wl,--exclude-libs,ALL)
endif()
target_include_directories(hyperline INTERFACE $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
                           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
set_target_properties(hyperline PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR} RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# A wheel's library from the objects that are already built. CI tries this one, since it costs only a link.
if(HYPERLINE_TESTS AND CMAKE_SYSTEM_NAME STREQUAL Linux AND NOT HYPERLINE_WHEEL)
    add_library(hyperline_for_wheel SHARED EXCLUDE_FROM_ALL ../plugin/python/crs_by_pyproj.c
                $<FILTER:$<TARGET_OBJECTS:hyperline_objects>,EXCLUDE,crs_by_proj>)
    target_include_directories(hyperline_for_wheel PRIVATE . include)
    target_link_libraries(hyperline_for_wheel PRIVATE PkgConfig::HYPERLINE_NEEDS Threads::Threads m)
    target_link_options(hyperline_for_wheel PRIVATE -Wl,--as-needed)
endif()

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
install(FILES ${fonts}/rowmans.jhf ${fonts}/greeks.jhf ${fonts}/font-credits.txt
        DESTINATION ${CMAKE_INSTALL_DATADIR}/hyperline/fonts)
