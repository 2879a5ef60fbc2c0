target_compile_definitions(test_scene PRIVATE GEODRAPE_TEST_DATA="${CMAKE_CURRENT_SOURCE_DIR}/data")
