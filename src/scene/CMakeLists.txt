geodrape_room(scene USES base geo net tiles terrain models vectors analysis PACKAGES nlohmann_json)
