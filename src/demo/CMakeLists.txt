geodrape_room(demo USES base geo formats tiles terrain models vectors PACKAGES stb)
