geodrape_module(models USES base geo net formats terrain PACKAGES libxxhash)

target_link_libraries(geodrape_models PRIVATE meshoptimizer::meshoptimizer)
