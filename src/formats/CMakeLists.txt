geodrape_room(formats USES base geo PACKAGES stb libwebp zlib)
