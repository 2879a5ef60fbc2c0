#pragma once

#include <memory>
#include <string_view>

#include "vectors/labels/label.hpp"

namespace geodrape::vectors {

struct TextOptions {
    /// Longer text is broken at spaces into lines of about this many characters; 0 keeps one line.
    size_t lineLength = 0;
    /// Upper case, with extra letter spacing.
    bool inCapitals = false;
    bool isBold = false;
};

/// Shapes text into glyphs with HarfBuzz and FriBidi. Thread-safe. It loads no library or font until first used.
class Typesetter {
public:
    /// Longer text is cut, and ends in an ellipsis.
    static constexpr size_t longestText = 80;

    Typesetter();
    ~Typesetter();
    Typesetter(const Typesetter&) = delete;
    Typesetter& operator=(const Typesetter&) = delete;

    /// Shapes UTF-8 text in any mix of scripts and directions. These methods throw InputError if a library is missing.
    ShapedText shape(std::string_view text, const TextOptions& setting = {});
    bool hasGlyphsFor(std::string_view text);
    /// A character of the icon font, centred on the pen position.
    const GlyphImage* icon(char32_t character);
    /// The rounded rectangle behind a road shield's one line of text, centred on the pen position.
    const GlyphImage* plate(float widthEm);

private:
    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace geodrape::vectors
