geodrape_module(terrain USES base geo net formats tiles)
