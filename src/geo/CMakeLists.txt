geodrape_module(geo USES base PACKAGES proj)
target_link_libraries(geodrape_geo PUBLIC glm::glm)
