geodrape_room(vectors USES base geo net formats tiles models PACKAGES nlohmann_json)

# Only the tessellator is taken from GLU's archive, and it needs no OpenGL.
find_library(GLU_ARCHIVE libGLU.a REQUIRED)
target_link_libraries(geodrape_vectors PRIVATE ${GLU_ARCHIVE} ${CMAKE_DL_LIBS})

# These are not linked. Each is loaded on first need, by the versioned name that goes with its headers.
foreach(package gdal harfbuzz fribidi fontconfig)
  pkg_check_modules(lazy_${package} REQUIRED QUIET ${package})
  list(GET lazy_${package}_LINK_LIBRARIES 0 library)
  file(REAL_PATH ${library} library)
  set_property(GLOBAL APPEND PROPERTY GEODRAPE_LOADED_LIBRARIES ${library})
  string(REGEX MATCH "lib${package}\\.so\\.[0-9]+" soname ${library})
  string(TOUPPER ${package} name)
  target_compile_definitions(geodrape_vectors PRIVATE GEODRAPE_${name}_LIBRARY="${soname}")
  target_include_directories(geodrape_vectors SYSTEM PRIVATE ${lazy_${package}_INCLUDE_DIRS})
endforeach()
