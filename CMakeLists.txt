cmake_minimum_required(VERSION 3.24)
project(Hyperline VERSION 1.0.0 LANGUAGES C
        DESCRIPTION "Contours, smooths, generalizes, packs and plots map linework within a tolerance")

option(HYPERLINE_PLUGIN "Build the GDAL plugin" ${PROJECT_IS_TOP_LEVEL})
option(HYPERLINE_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(HYPERLINE_WERROR "Treat compiler warnings as errors" OFF)
set(HYPERLINE_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()

include(GNUInstallDirs)
set(CMAKE_C_STANDARD 11)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

# A fused multiply-add rounds differently, and the format and the exact predicates depend on plain IEEE 754.
add_compile_options(-ffp-contract=off -fno-math-errno -fno-trapping-math -Wall -Wextra -Wshadow -Wformat=2 -Wno-format-nonliteral
                    -Wno-missing-field-initializers $<$<BOOL:${HYPERLINE_WERROR}>:-Werror>)
if(HYPERLINE_SANITIZE)
    add_compile_options(-fsanitize=${HYPERLINE_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
    add_link_options(-fsanitize=${HYPERLINE_SANITIZE})
endif()

add_subdirectory(core)
if(HYPERLINE_PLUGIN)
    enable_language(CXX)
    add_subdirectory(plugin)
endif()
if(HYPERLINE_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
