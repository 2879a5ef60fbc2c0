geodrape_room(tiles USES base geo net formats PACKAGES stb)
geodrape_loads(tiles gdal)
