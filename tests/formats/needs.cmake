target_link_libraries(test_formats PRIVATE laz_writer)
pkg_check_modules(packers REQUIRED QUIET IMPORTED_TARGET zlib libbrotlienc libzstd)
target_link_libraries(test_formats PRIVATE PkgConfig::packers PkgConfig::pugixml)
# The desktop files and the manual are held to the format registry.
target_compile_definitions(test_formats PRIVATE GEODRAPE_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

add_executable(las_benchmark benchmarks/las_benchmark.cpp)
target_link_libraries(las_benchmark PRIVATE geodrape_formats)
