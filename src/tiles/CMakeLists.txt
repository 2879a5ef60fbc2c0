geodrape_module(tiles USES base geo net formats PACKAGES stb)
geodrape_loads(tiles gdal)
