# The LAZ encoder that tests and fuzz targets make their inputs with. Unoptimised, it would be most of their time.
file(GLOB laz_sources CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/laz_*.cpp)
add_library(laz_writer STATIC ${laz_sources})
target_compile_options(laz_writer PRIVATE -O1)
target_include_directories(laz_writer PUBLIC ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(laz_writer PUBLIC geodrape_base)
