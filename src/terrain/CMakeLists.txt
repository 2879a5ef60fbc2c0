geodrape_room(terrain USES base geo)
