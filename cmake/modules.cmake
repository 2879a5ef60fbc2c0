set(GEODRAPE_WARNINGS -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion -Wnon-virtual-dtor
    -Woverloaded-virtual -Wformat=2 -Wimplicit-fallthrough -Wno-missing-field-initializers)
# Instrumented code makes GCC's flow analysis report faults that are not there.
if(NOT GEODRAPE_SANITIZE)
  list(APPEND GEODRAPE_WARNINGS -Werror)
endif()

# For modules without inner loops, where -O2 only lengthens the build.
set(GEODRAPE_COLD_CODE $<$<CONFIG:Release>:-O1>)

# One static library, geodrape_<name>, of every source file in the current folder.
#   USES      the modules whose headers it includes
#   PACKAGES  pkg-config packages that stay out of its headers
function(geodrape_module name)
  cmake_parse_arguments(MODULE "" "" "USES;PACKAGES" ${ARGN})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  add_library(geodrape_${name} STATIC)
  geodrape_add_sources(geodrape_${name} ${PROJECT_SOURCE_DIR}/src 15 ${sources})
  geodrape_use_precompiled(geodrape_${name} source_headers)
  target_compile_options(geodrape_${name} PRIVATE ${GEODRAPE_WARNINGS})
  list(TRANSFORM MODULE_USES PREPEND geodrape_)
  target_link_libraries(geodrape_${name} PUBLIC ${MODULE_USES})
  foreach(package ${MODULE_PACKAGES})
    pkg_check_modules(${package} REQUIRED QUIET IMPORTED_TARGET GLOBAL ${package})
    target_link_libraries(geodrape_${name} PRIVATE PkgConfig::${package})
  endforeach()
endfunction()

# Gives a module the headers of pkg-config packages that are not linked, but loaded on first need by
# base/platform/shared_library.hpp. GEODRAPE_<PACKAGE>_LIBRARY is the versioned name that goes with those headers.
function(geodrape_loads module)
  foreach(package ${ARGN})
    pkg_check_modules(lazy_${package} REQUIRED QUIET ${package})
    list(GET lazy_${package}_LINK_LIBRARIES 0 library)
    file(REAL_PATH ${library} library)
    get_property(known GLOBAL PROPERTY GEODRAPE_LOADED_LIBRARIES)
    if(NOT library IN_LIST known)
      set_property(GLOBAL APPEND PROPERTY GEODRAPE_LOADED_LIBRARIES ${library})
    endif()
    string(REGEX MATCH "lib${package}\\.so\\.[0-9]+" soname ${library})
    string(TOUPPER ${package} name)
    target_compile_definitions(geodrape_${module} PRIVATE GEODRAPE_${name}_LIBRARY="${soname}")
    target_include_directories(geodrape_${module} SYSTEM PRIVATE ${lazy_${package}_INCLUDE_DIRS})
  endforeach()
endfunction()

# Links files into the program. Each argument after the target is NAME=PATH; see base/assets.hpp.
function(geodrape_embed target)
  set(blobs "")
  set(declarations "")
  set(rows "")
  set(paths "")
  foreach(pair ${ARGN})
    string(REGEX MATCH "^([^=]+)=(.*)$" _ "${pair}")
    set(name "${CMAKE_MATCH_1}")
    set(path "${CMAKE_MATCH_2}")
    string(MAKE_C_IDENTIFIER "geodrape_asset_${name}" symbol)
    # The hash makes ccache, which cannot see into .incbin, notice a changed file.
    file(SHA1 "${path}" hash)
    string(APPEND blobs "${symbol}:\n.incbin \"${path}\" # ${hash}\n${symbol}_end:\n")
    string(APPEND declarations "extern \"C\" const char ${symbol}[], ${symbol}_end[];\n")
    string(APPEND rows "        {\"${name}\", {${symbol}, ${symbol}_end}},\n")
    list(APPEND paths "${path}")
  endforeach()
  configure_file(${PROJECT_SOURCE_DIR}/cmake/embedded.cpp.in embedded.cpp @ONLY)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${paths})
  target_sources(${target} PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/embedded.cpp)
endfunction()
