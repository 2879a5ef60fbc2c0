#pragma once

#include <memory>

#include "scene/project/json_node.hpp"

namespace geodrape {

struct VectorStyle;

/// As #RRGGBB for three channels, and as #RRGGBBAA for four.
void mapColour(const JsonNode& node, std::span<uint8_t> channels);

/// A style as it is in memory, with its plain classes, which a style file cannot state. The built-in one is only named.
void mapVectorStyle(const JsonNode& node, std::shared_ptr<const VectorStyle>& style);

}  // namespace geodrape
