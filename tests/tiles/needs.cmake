target_link_libraries(test_tiles PRIVATE test_server)
# The tests write their rasters with GDAL.
pkg_check_modules(test_gdal REQUIRED QUIET IMPORTED_TARGET gdal)
target_link_libraries(test_tiles PRIVATE PkgConfig::test_gdal)
