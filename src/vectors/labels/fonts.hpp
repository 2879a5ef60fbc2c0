#pragma once

#include <map>
#include <memory>
#include <string>

#include "vectors/geometry/plane.hpp"

struct hb_font_t;

namespace geodrape {

class Font {
public:
    /// HarfBuzz's positions are in these.
    static constexpr int unitsPerEm = 2048;

    /// The bytes outlive it.
    explicit Font(std::string_view bytes);
    Font(const std::string& path, unsigned face);

    hb_font_t* handle() const { return font_.get(); }
    std::optional<uint32_t> glyphOf(char32_t character) const;
    /// In ems, with y down.
    std::vector<Ring> outlinesOf(uint32_t glyph) const;

private:
    std::shared_ptr<hb_font_t> font_;
};

/// The program's own font, and behind it those of the system. One thread at a time.
class FontStack {
public:
    FontStack();
    ~FontStack();
    FontStack(const FontStack&) = delete;
    FontStack& operator=(const FontStack&) = delete;

    /// The first that has the character, or else the program's. The system is not asked until that one lacks it.
    const Font& fontFor(char32_t character, bool isBold);

private:
    struct System;
    Font own_;
    Font bold_;
    std::unique_ptr<System> system_;
    std::map<int, Font> opened_;
};

}  // namespace geodrape
