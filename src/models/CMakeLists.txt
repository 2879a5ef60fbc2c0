geodrape_room(models USES base geo formats PACKAGES libxxhash)

target_link_libraries(geodrape_models PRIVATE meshoptimizer::meshoptimizer)
