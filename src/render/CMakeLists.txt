# The loader is generated from the specification files inside Debian's package; --reproducible keeps glad offline.
find_program(GLAD_PROGRAM glad REQUIRED PATHS /usr/bin NO_DEFAULT_PATH)
set(glad_dir ${CMAKE_CURRENT_BINARY_DIR}/glad)
add_custom_command(
  OUTPUT ${glad_dir}/src/gl.c ${glad_dir}/include/glad/gl.h
  COMMAND ${GLAD_PROGRAM} --quiet --reproducible --api gl:core=4.5 --out-path ${glad_dir}
          --extensions GL_ARB_sparse_texture,GL_ARB_texture_filter_anisotropic,GL_EXT_texture_filter_anisotropic c
          2> ${CMAKE_CURRENT_BINARY_DIR}/glad.log)
add_library(glad STATIC ${glad_dir}/src/gl.c)
target_include_directories(glad SYSTEM PUBLIC ${glad_dir}/include)

geodrape_module(render USES base geo formats tiles terrain vectors analysis scene PACKAGES egl imgui)
target_link_libraries(geodrape_render PRIVATE glad)
