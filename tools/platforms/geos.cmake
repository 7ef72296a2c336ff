# Read by GEOS's own build. Its 450 files spend most of their time on the same headers, which are compiled once here.
cmake_language(DEFER CALL target_precompile_headers geos PRIVATE
               "$<$<COMPILE_LANGUAGE:CXX>:<algorithm$<ANGLE-R>;<iostream$<ANGLE-R>;<map$<ANGLE-R>;<set$<ANGLE-R>;<sstream$<ANGLE-R>;<geos/geom/GeometryFactory.h$<ANGLE-R>>")
