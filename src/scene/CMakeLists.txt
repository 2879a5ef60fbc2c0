geodrape_module(scene USES base geo net formats tiles terrain models vectors analysis demo PACKAGES nlohmann_json)
