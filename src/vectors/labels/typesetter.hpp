#pragma once

#include <memory>
#include <string_view>

#include "vectors/labels/label.hpp"

namespace geodrape {

struct TextSetting {
    /// Longer text is broken at its spaces into lines of about so many characters; 0 keeps one line.
    size_t lineLength = 0;
    /// With some space between the letters.
    bool inCapitals = false;
    bool isBold = false;
};

/// Turns text into glyphs. It serves any thread, and loads no library and no font until it is used.
class Typesetter {
public:
    /// More characters end in an ellipsis.
    static constexpr size_t longestText = 80;

    Typesetter();
    ~Typesetter();
    Typesetter(const Typesetter&) = delete;
    Typesetter& operator=(const Typesetter&) = delete;

    /// Text in UTF-8, in any mix of scripts and directions. These throw InputError if a library is missing.
    ShapedText shape(std::string_view text, const TextSetting& setting = {});
    bool hasGlyphsFor(std::string_view text);
    /// With the pen in its middle.
    const GlyphImage* icon(char32_t character);
    /// A rounded rectangle for one line of text of this width, with the pen in its middle.
    const GlyphImage* plate(float widthEm);

private:
    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace geodrape
