geodrape_module(ui USES base geo net tiles terrain vectors analysis scene render PACKAGES imgui glfw3)
target_compile_options(geodrape_ui PRIVATE ${GEODRAPE_COLD_CODE})
