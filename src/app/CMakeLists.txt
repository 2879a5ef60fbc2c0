geodrape_room(app USES base geo formats tiles terrain models vectors analysis demo scene render ui PACKAGES glfw3 imgui)

add_executable(geodrape main.cpp)
target_compile_options(geodrape PRIVATE ${GEODRAPE_WARNINGS})
target_link_libraries(geodrape PRIVATE geodrape_app)
set_target_properties(geodrape PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
