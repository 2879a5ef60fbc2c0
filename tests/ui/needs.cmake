target_link_libraries(test_ui PRIVATE test_stage PkgConfig::imgui)
