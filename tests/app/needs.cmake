# These tests run the program itself.
add_dependencies(test_app geodrape)
target_compile_definitions(test_app PRIVATE GEODRAPE_PROGRAM="$<TARGET_FILE:geodrape>"
                           GEODRAPE_TEST_DATA="${CMAKE_CURRENT_SOURCE_DIR}/data")
pkg_check_modules(x11 REQUIRED QUIET IMPORTED_TARGET x11)
target_link_libraries(test_app PRIVATE test_stage test_server PkgConfig::x11)
if(GEODRAPE_SANITIZE)
  target_sources(geodrape PRIVATE support/keep_libraries.cpp)
endif()
