# Builds for x86-64 Linux with glibc 2.17, against what `tools/platforms/libraries linux` makes.
cmake_path(SET folder NORMALIZE ${CMAKE_CURRENT_LIST_DIR}/../../build/platforms/linux)
set(CMAKE_C_COMPILER ${folder}/compiler/bin/x86_64-conda-linux-gnu-gcc)
set(CMAKE_CXX_COMPILER ${folder}/compiler/bin/x86_64-conda-linux-gnu-g++)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(ENV{PKG_CONFIG_LIBDIR} ${folder}/root/usr/lib/pkgconfig:${folder}/root/usr/share/pkgconfig)
