geodrape_module(analysis USES base geo tiles terrain models PACKAGES nlohmann_json)
