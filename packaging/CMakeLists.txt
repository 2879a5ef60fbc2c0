include(GNUInstallDirs)
set(share ${CMAKE_INSTALL_DATADIR})
set(made ${CMAKE_CURRENT_BINARY_DIR})

find_package(Python3 REQUIRED COMPONENTS Interpreter)
set(describe ${PROJECT_SOURCE_DIR}/tools/describe_commands.py)
add_custom_command(
  OUTPUT geodrape.1 geodrape.1.gz geodrape.bash _geodrape geodrape.fish
  COMMAND Python3::Interpreter ${describe} $<TARGET_FILE:geodrape> ${made}
  DEPENDS geodrape ${describe})
add_custom_target(manual ALL DEPENDS geodrape.1)

install(TARGETS geodrape)
install(FILES ${made}/geodrape.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${made}/geodrape.bash DESTINATION ${share}/bash-completion/completions RENAME geodrape)
install(FILES ${made}/geodrape.fish DESTINATION ${share}/fish/vendor_completions.d)
# Debian's zsh looks in the one folder under /usr, and in the other under /usr/local.
install(CODE "set(zsh_folder site-functions)
              if(CMAKE_INSTALL_PREFIX MATCHES \"/usr$\")
                set(zsh_folder vendor-completions)
              endif()
              file(INSTALL \"${made}/_geodrape\" DESTINATION \"\${CMAKE_INSTALL_PREFIX}/${share}/zsh/\${zsh_folder}\")")
install(FILES geodrape.desktop DESTINATION ${share}/applications)
install(FILES geodrape.xml DESTINATION ${share}/mime/packages)
install(FILES geodrape.svg DESTINATION ${share}/icons/hicolor/scalable/apps)
install(FILES ../assets/icon/icon.png DESTINATION ${share}/icons/hicolor/128x128/apps RENAME geodrape.png)
install(FILES ../README.md DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES ../LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright)
install(DIRECTORY ../docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY ../assets/styles DESTINATION ${CMAKE_INSTALL_DOCDIR}/assets)
# These are inside the program, so their notices go with it.
foreach(package fonts-font-awesome fonts-roboto-unhinted libcli11-dev libfast-float-dev libglm-dev libglu1-mesa-dev
                libimgui-dev libprotozero-dev nlohmann-json3-dev python3-glad)
  install(FILES /usr/share/doc/${package}/copyright DESTINATION ${CMAKE_INSTALL_DOCDIR}/notices RENAME ${package}
          OPTIONAL)
endforeach()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The geodrape authors <geodrape@localhost>")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "globe viewer for point clouds, meshes, terrain and maps")
set(CPACK_PACKAGE_DESCRIPTION "geodrape flies over a survey in its true place on Earth, with raster and
vector maps draped on it. It opens LAS, LAZ, COPC, PLY, OBJ, STL and glTF
files, tile servers and archives, and what GDAL reads. It needs OpenGL 4.5.")
set(CPACK_STRIP_FILES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE
    WORLD_READ WORLD_EXECUTE)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# What the linker does not see: GLFW loads libGL, PROJ reads its database and the geoid, and curl its certificates.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libgl1, proj-data, ca-certificates")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "fonts-dejavu-core, fonts-noto-core, fonts-wqy-microhei")
get_property(CPACK_GEODRAPE_LOADED_LIBRARIES GLOBAL PROPERTY GEODRAPE_LOADED_LIBRARIES)
set(CPACK_PROJECT_CONFIG_FILE ${CMAKE_CURRENT_SOURCE_DIR}/loaded_libraries.cmake)
set(CPACK_VERBATIM_VARIABLES ON)
include(CPack)
