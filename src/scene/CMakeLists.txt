geodrape_room(scene USES base geo net tiles terrain models vectors analysis demo PACKAGES nlohmann_json)
