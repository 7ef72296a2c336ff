# A plugin loads only in the release of GDAL that it was built for. Each further entry here is one more package.
libgdal_core: ["3.13"]
python: ["3.12"]
c_stdlib: [sysroot]
c_stdlib_version: ["2.28"]
