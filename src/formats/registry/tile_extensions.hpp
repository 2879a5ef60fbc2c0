#pragma once

#include <array>
#include <string_view>

// What the single tiles of a folder or of a URL template may end in.
namespace geodrape::formats {

constexpr std::array<std::string_view, 8> imageTileExtensions{".png", ".jpg", ".jpeg",   ".webp",
                                                              ".bmp", ".tga", ".pngraw", ".tile"};
constexpr std::array<std::string_view, 2> vectorTileExtensions{".pbf", ".mvt"};

}  // namespace geodrape::formats
