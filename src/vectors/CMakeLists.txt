geodrape_module(vectors USES base geo net formats tiles models PACKAGES nlohmann_json)
geodrape_loads(vectors gdal harfbuzz fribidi fontconfig)

# Only the tessellator is taken from GLU's archive, and it needs no OpenGL.
find_library(GLU_ARCHIVE libGLU.a REQUIRED)
target_link_libraries(geodrape_vectors PRIVATE ${GLU_ARCHIVE})
