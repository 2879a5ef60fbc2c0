geodrape_module(base)
find_package(spdlog REQUIRED)
target_include_directories(geodrape_base PUBLIC ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(geodrape_base PUBLIC fmt::fmt Threads::Threads PRIVATE spdlog::spdlog ${CMAKE_DL_LIBS})
target_compile_definitions(geodrape_base PRIVATE GEODRAPE_VERSION="${PROJECT_VERSION}")

find_file(GEODRAPE_FONT Roboto-Regular.ttf REQUIRED PATHS /usr/share/fonts/truetype/roboto/unhinted/RobotoTTF)
find_file(GEODRAPE_BOLD_FONT Roboto-Medium.ttf REQUIRED PATHS /usr/share/fonts/truetype/roboto/unhinted/RobotoTTF)
find_file(GEODRAPE_ICONS fontawesome-webfont.ttf REQUIRED PATHS /usr/share/fonts/truetype/font-awesome)
file(GLOB_RECURSE files CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}
     ${PROJECT_SOURCE_DIR}/shaders/* ${PROJECT_SOURCE_DIR}/assets/*)
list(FILTER files EXCLUDE REGEX "\\.md$")
list(TRANSFORM files REPLACE "(.+)" "\\1=${PROJECT_SOURCE_DIR}/\\1")
geodrape_embed(geodrape_base font.ttf=${GEODRAPE_FONT} bold.ttf=${GEODRAPE_BOLD_FONT} icons.ttf=${GEODRAPE_ICONS}
               credits.md=${PROJECT_SOURCE_DIR}/docs/credits.md ${files})
