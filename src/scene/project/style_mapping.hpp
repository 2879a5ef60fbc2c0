#pragma once

#include <memory>

#include "scene/project/json_node.hpp"

namespace geodrape::vectors {
struct VectorStyle;
}  // namespace geodrape::vectors

namespace geodrape::scene {

/// Maps a colour as #RRGGBB for three channels, and as #RRGGBBAA for four.
void mapColour(const JsonNode& node, std::span<uint8_t> channels);

/// Maps a vector style as it is in memory, including the plain classes that a style file cannot express. The built-in
/// style is stored by name.
void mapVectorStyle(const JsonNode& node, std::shared_ptr<const vectors::VectorStyle>& style);

}  // namespace geodrape::scene
