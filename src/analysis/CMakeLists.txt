geodrape_room(analysis USES base geo net formats tiles terrain models PACKAGES nlohmann_json)
