#pragma once

#include <memory>

#include "scene/project/json_node.hpp"

namespace geodrape::vectors {
struct VectorStyle;
}  // namespace geodrape::vectors

namespace geodrape::scene {

/// Serialises or deserialises a colour, as the node is being written or read: #RRGGBB for three channels, and #RRGGBBAA
/// for four.
void mapColour(const JsonNode& node, std::span<uint8_t> channels);

/// Serialises or deserialises a whole vector style, as the node is being written or read. That includes the fallback
/// classes, which a style file cannot express. The built-in style is stored by name.
void mapVectorStyle(const JsonNode& node, std::shared_ptr<const vectors::VectorStyle>& style);

}  // namespace geodrape::scene
