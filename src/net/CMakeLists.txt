geodrape_module(net USES base PACKAGES libcurl sqlite3 libxxhash)
