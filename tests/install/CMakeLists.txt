# A program of someone else's, which finds an installed Hyperline or fetches it from HYPERLINE_URL.
cmake_minimum_required(VERSION 3.24)
project(Consumer C)

if(HYPERLINE_URL)
    include(FetchContent)
    FetchContent_Declare(Hyperline GIT_REPOSITORY ${HYPERLINE_URL} GIT_TAG ${HYPERLINE_TAG})
    FetchContent_MakeAvailable(Hyperline)
else()
    find_package(Hyperline 1.0 REQUIRED)
endif()
add_executable(consumer consumer.c)
target_link_libraries(consumer PRIVATE Hyperline::hyperline)
