#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <string>

#include "vectors/geometry/plane.hpp"

struct hb_font_t;

namespace geodrape::vectors {

/// One font face, loaded through HarfBuzz.
class Font {
public:
    /// The scale of HarfBuzz's positions.
    static constexpr int unitsPerEm = 2048;

    /// The bytes must outlive the font.
    explicit Font(std::string_view bytes);
    Font(const std::filesystem::path& path, unsigned face);

    hb_font_t* handle() const { return font_.get(); }
    std::optional<uint32_t> glyphOf(char32_t character) const;
    /// A glyph's outlines in ems, with y down.
    std::vector<Ring> outlinesOf(uint32_t glyph) const;

private:
    std::shared_ptr<hb_font_t> font_;
};

/// The embedded font, with the system's fonts as fallbacks. Not thread-safe.
class FontStack {
public:
    FontStack();
    ~FontStack();
    FontStack(const FontStack&) = delete;
    FontStack& operator=(const FontStack&) = delete;

    /// The first font that has the character, or else the embedded one. System fonts are listed only when needed.
    const Font& fontFor(char32_t character, bool isBold);

private:
    struct System;
    Font own_;
    Font bold_;
    std::unique_ptr<System> system_;
    std::map<int, Font> opened_;
};

}  // namespace geodrape::vectors
