find_package(Catch2 2 REQUIRED)

# Tests spend their time in the libraries, so they are built for a quick build, not a quick run.
add_compile_options(-O0 -Wall -Wextra -Wno-missing-field-initializers)

geodrape_precompile(test_headers <catch2/catch.hpp>)

add_library(test_support STATIC support/catch_main.cpp support/scratch_folder.cpp)
target_include_directories(test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(test_support PUBLIC Catch2::Catch2 geodrape_base)
include(support/laz_writer.cmake)

pkg_check_modules(httplib REQUIRED QUIET IMPORTED_TARGET cpp-httplib)
add_library(test_server STATIC support/loopback_server.cpp)
target_link_libraries(test_server PUBLIC test_support PRIVATE PkgConfig::httplib)

add_library(test_stage STATIC support/stage.cpp)
target_link_libraries(test_stage PUBLIC test_support geodrape_render)
geodrape_use_precompiled(test_stage test_headers)

# The programs that tests start have homes of their own, but need not each compile the shaders again.
set(test_environment MESA_SHADER_CACHE_DIR=${PROJECT_BINARY_DIR}/shader-cache
    LSAN_OPTIONS=suppressions=${CMAKE_CURRENT_SOURCE_DIR}/leaks.supp:print_suppressions=0
    TSAN_OPTIONS=suppressions=${CMAKE_CURRENT_SOURCE_DIR}/races.supp)

# One program, test_<module>, for each folder that mirrors a module. Its needs.cmake may add to the target.
file(GLOB needs CONFIGURE_DEPENDS */needs.cmake)
foreach(module ${GEODRAPE_MODULES})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${module}/*.cpp)
  if(sources)
    add_executable(test_${module})
    geodrape_add_sources(test_${module} ${CMAKE_CURRENT_SOURCE_DIR} 5 ${sources})
    geodrape_use_precompiled(test_${module} test_headers)
    target_link_libraries(test_${module} PRIVATE test_support geodrape_${module})
    if(module STREQUAL app)
      # These are the slowest, so each file is a test of its own, and ctest runs them side by side.
      set(tests "")
      list(FILTER sources INCLUDE REGEX "_test\\.cpp$")
      foreach(source ${sources})
        cmake_path(GET source STEM name)
        add_test(NAME app/${name} COMMAND test_app --filenames-as-tags --warn NoTests "[#${name}]")
        list(APPEND tests app/${name})
      endforeach()
    else()
      add_test(NAME ${module} COMMAND test_${module})
      set(tests ${module})
    endif()
    set_tests_properties(${tests} PROPERTIES TIMEOUT 1800 ENVIRONMENT "${test_environment}")
    if(module MATCHES "render|ui|app")
      # With the driver in the process, ThreadSanitizer's table of held locks overflows.
      set_property(TEST ${tests} PROPERTY ENVIRONMENT_MODIFICATION TSAN_OPTIONS=string_append::detect_deadlocks=0)
    endif()
    include(${module}/needs.cmake OPTIONAL)
  endif()
endforeach()
