# For cpack: dpkg-shlibdeps misses what is loaded with dlopen, so this adds the packages that own those libraries.
foreach(library ${CPACK_GEODRAPE_LOADED_LIBRARIES})
  execute_process(COMMAND dpkg-query --search ${library} OUTPUT_VARIABLE owner COMMAND_ERROR_IS_FATAL ANY)
  string(REGEX MATCH "^[^:]+" package "${owner}")
  execute_process(COMMAND dpkg-query --show "--showformat=\${source:Upstream-Version}" ${package}
                  OUTPUT_VARIABLE version COMMAND_ERROR_IS_FATAL ANY)
  string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS ", ${package} (>= ${version})")
endforeach()
