geodrape_room(tiles USES base geo net formats PACKAGES stb)

# GDAL is not linked. It is loaded on first need, by the versioned name that goes with the headers.
pkg_check_modules(gdal REQUIRED QUIET gdal)
file(REAL_PATH ${gdal_LINK_LIBRARIES} gdal_file)
string(REGEX MATCH "libgdal\\.so\\.[0-9]+" gdal_soname ${gdal_file})
target_include_directories(geodrape_tiles SYSTEM PRIVATE ${gdal_INCLUDE_DIRS})
target_link_libraries(geodrape_tiles PRIVATE ${CMAKE_DL_LIBS})
set_source_files_properties(sources/raster/gdal_library.cpp PROPERTIES
                            COMPILE_DEFINITIONS GEODRAPE_GDAL_LIBRARY="${gdal_soname}")
