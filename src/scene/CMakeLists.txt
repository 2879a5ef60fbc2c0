geodrape_room(scene USES base geo net tiles terrain models vectors PACKAGES nlohmann_json)
