geodrape_module(demo USES base geo formats tiles terrain models vectors PACKAGES stb)
