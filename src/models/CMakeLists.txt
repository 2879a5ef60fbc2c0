geodrape_room(models USES base geo formats PACKAGES libxxhash)
