geodrape_module(app USES base geo formats tiles terrain models vectors analysis demo scene render ui PACKAGES glfw3 imgui)
target_compile_options(geodrape_app PRIVATE ${GEODRAPE_COLD_CODE})

add_executable(geodrape main.cpp)
target_compile_options(geodrape PRIVATE ${GEODRAPE_WARNINGS})
geodrape_use_precompiled(geodrape source_headers)
target_link_libraries(geodrape PRIVATE geodrape_app)
set_target_properties(geodrape PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
