geodrape_room(tiles USES base geo formats)
