target_compile_definitions(test_scene PRIVATE GEODRAPE_TEST_DATA="${CMAKE_CURRENT_SOURCE_DIR}/data")
# One test writes a netCDF file with GDAL.
pkg_check_modules(scene_gdal REQUIRED QUIET IMPORTED_TARGET gdal)
target_link_libraries(test_scene PRIVATE PkgConfig::scene_gdal)
target_link_libraries(test_scene PRIVATE laz_writer test_server)
