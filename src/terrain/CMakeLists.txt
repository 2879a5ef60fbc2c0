geodrape_room(terrain USES base geo net formats tiles)
