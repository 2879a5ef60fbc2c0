geodrape_room(demo USES base geo formats tiles models PACKAGES stb)
