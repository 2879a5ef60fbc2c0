geodrape_room(geo USES base PACKAGES proj)
find_package(glm REQUIRED GLOBAL)
target_link_libraries(geodrape_geo PUBLIC glm::glm)
