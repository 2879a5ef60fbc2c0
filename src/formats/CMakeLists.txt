geodrape_module(formats USES base geo PACKAGES stb libpng libwebp zlib libbrotlidec libzstd draco nlohmann_json pugixml)
find_package(meshoptimizer REQUIRED GLOBAL)
target_link_libraries(geodrape_formats PRIVATE meshoptimizer::meshoptimizer)
