# The library, the GDAL plugin, the Python package and the QGIS plugin, for rattler-build. ./run conda builds it.
context:
  version: 1.2.0

package:
  name: hyperline
  version: ${{ version }}

source:
  path: ../..

build:
  number: 0
  # It has been built only on Linux.
  skip: not linux
  script:
    # GDAL looks for plugins in the environment's lib/gdalplugins, which is also Hyperline's default.
    - cmake -S . -B build -G Ninja $CMAKE_ARGS -DCMAKE_INSTALL_PREFIX="$PREFIX" -DCMAKE_INSTALL_LIBDIR=lib
      -DHYPERLINE_PYTHON_DIR="$SP_DIR" -DHYPERLINE_TESTS=OFF
    - cmake --build build --parallel "$CPU_COUNT" --target install

requirements:
  build:
    - ${{ compiler('c') }}
    - ${{ compiler('cxx') }}
    - ${{ stdlib('c') }}
    - cmake >=3.24
    - ninja
    - pkg-config
  host:
    # With the bindings here, the libraries are of releases that they can be installed beside.
    - gdal
    - libgdal-core
    - proj
    - geos
    - zstd
    - zlib
    - python
  run:
    - python
    - numpy >=1.21
    - gdal
    - shapely
    # PROJ asks for any sqlite, and one from before libsqlite was split off would overwrite that library.
    - sqlite >=3.40
  run_exports:
    - ${{ pin_subpackage('hyperline', upper_bound='x') }}

tests:
  - package_contents:
      include: [hyperline/generalize.h]
      files: [lib/gdalplugins/gdal_Hyperline.so, share/qgis/python/plugins/hyperline_qgis/metadata.txt]
  - script:
      # Activating the environment sets this, and the drivers have to be found without it.
      - unset GDAL_DRIVER_PATH
      - test "$(ogrinfo --formats | grep -c Hyperline)" = 5
      - tests/install/drivers
      - python tests/install/conda.py ${{ version }}
    requirements:
      run: [geopandas, pyogrio]
    files:
      source: [tests/install/, sample-data/counties.fgb, sample-data/europe.fgb, sample-data/jacksboro.tif]

about:
  summary: Contours, smooths, generalizes, packs and plots map linework within a tolerance
  license: MIT
  license_file: [LICENSE, core/plot/font/font-credits.txt]
