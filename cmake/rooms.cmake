set(GEODRAPE_WARNINGS -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion -Wnon-virtual-dtor
    -Woverloaded-virtual -Wformat=2 -Wimplicit-fallthrough -Wno-missing-field-initializers)
# Instrumented code makes GCC's flow analysis report faults that are not there.
if(NOT GEODRAPE_SANITIZE)
  list(APPEND GEODRAPE_WARNINGS -Werror)
endif()

# One static library, geodrape_<name>, of every source file in the current folder.
#   USES      the rooms whose headers it includes
#   PACKAGES  pkg-config packages that stay out of its headers
function(geodrape_room name)
  cmake_parse_arguments(ROOM "" "" "USES;PACKAGES" ${ARGN})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  add_library(geodrape_${name} STATIC ${sources})
  target_compile_options(geodrape_${name} PRIVATE ${GEODRAPE_WARNINGS})
  list(TRANSFORM ROOM_USES PREPEND geodrape_)
  target_link_libraries(geodrape_${name} PUBLIC ${ROOM_USES})
  foreach(package ${ROOM_PACKAGES})
    pkg_check_modules(${package} REQUIRED QUIET IMPORTED_TARGET GLOBAL ${package})
    target_link_libraries(geodrape_${name} PRIVATE PkgConfig::${package})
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
