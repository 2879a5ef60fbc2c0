geodrape_room(scene USES base geo net tiles terrain models PACKAGES nlohmann_json)
