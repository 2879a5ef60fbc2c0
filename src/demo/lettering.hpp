#pragma once

#include <glm/vec2.hpp>
#include <string_view>

#include "base/bytes.hpp"

namespace geodrape::demo {

/// A line of ASCII text in the embedded font, to be drawn at any angle.
class Lettering {
public:
    Lettering(std::string_view text, float heightPx);

    /// The text's coverage, from 0 to 1, at an offset to the right of and above its centre.
    double coverageAt(const glm::dvec2& offsetPx) const;

private:
    glm::ivec2 size_{0};
    Bytes coverage_;
};

}  // namespace geodrape::demo
