#pragma once

#include <glm/vec2.hpp>
#include <string_view>

#include "base/bytes.hpp"

namespace geodrape {

/// A line of ASCII text in the embedded font, to be drawn at any angle.
class Lettering {
public:
    Lettering(std::string_view text, float heightPx);

    /// How much ink, from 0 to 1, lies so many pixels right of and above the text's middle.
    double inkAt(const glm::dvec2& offsetPx) const;

private:
    glm::ivec2 size_{0};
    Bytes ink_;
};

}  // namespace geodrape
