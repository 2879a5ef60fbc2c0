geodrape_room(net USES base PACKAGES libcurl sqlite3 libxxhash)
