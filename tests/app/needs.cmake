# These tests run the program itself.
add_dependencies(test_app geodrape)
target_compile_definitions(test_app PRIVATE GEODRAPE_PROGRAM="$<TARGET_FILE:geodrape>")
target_link_libraries(test_app PRIVATE test_stage test_server)
