# The headers that nearly every batch includes. None is ours, so no edit makes them compile again.
set(GEODRAPE_COMMON_HEADERS
    <algorithm> <array> <atomic> <chrono> <cmath> <condition_variable> <deque> <filesystem> <functional> <future> <map>
    <memory> <mutex> <numeric> <optional> <set> <span> <string> <thread> <unordered_map> <variant> <vector>
    <fmt/format.h> <glm/glm.hpp>)

# Makes a target that precompiles the common headers and any further ones. That takes as long as it saves in three
# batches, so many targets share the result.
function(geodrape_precompile name)
  file(CONFIGURE OUTPUT ${name}.cpp CONTENT "")
  add_library(${name} OBJECT EXCLUDE_FROM_ALL ${CMAKE_CURRENT_BINARY_DIR}/${name}.cpp)
  target_link_libraries(${name} PRIVATE fmt::fmt glm::glm)
  target_precompile_headers(${name} PRIVATE ${GEODRAPE_COMMON_HEADERS} ${ARGN})
endfunction()

# Clang's precompiled headers record paths and times, so checkouts could not share them through ccache.
function(geodrape_use_precompiled target name)
  if(GEODRAPE_UNITY AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    target_precompile_headers(${target} REUSE_FROM ${name})
  endif()
endfunction()
