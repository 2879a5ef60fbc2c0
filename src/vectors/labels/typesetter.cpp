#include "vectors/labels/typesetter.hpp"

#include <algorithm>
#include <clocale>
#include <cwctype>
#include <mutex>
#include <numbers>

#include "base/assets.hpp"
#include "base/text.hpp"
#include "vectors/labels/distance_field.hpp"
#include "vectors/labels/fonts.hpp"
#include "vectors/labels/text_libraries.hpp"

namespace geodrape::vectors {
namespace {

using Characters = std::vector<uint32_t>;

constexpr float lineEm = 1.2F;
/// From the middle of a line, so that capitals are centred.
constexpr float baselineEm = 0.35F;
constexpr float capitalsSpacingEm = 0.1F;

Characters toCharacters(std::string_view text) {
    const std::string clean = printable(trimmed(text).substr(0, 8 * Typesetter::longestText));
    Characters characters(clean.size() + 1);
    characters.resize(loaded<FriBidi>().fribidi_charset_to_unicode(FRIBIDI_CHAR_SET_UTF8, clean.c_str(),
                                                                   static_cast<int>(clean.size()), characters.data()));
    if (characters.size() > Typesetter::longestText) {
        characters.resize(Typesetter::longestText);
        characters.back() = U'…';
    }
    return characters;
}

void capitalise(Characters& characters) {
    const locale_t unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);  // NOLINT(misc-misplaced-const)
    if (unicode == nullptr) return;
    // Greek in capitals drops its accents.
    constexpr std::u32string_view accented = U"ΆΈΉΊΌΎΏΐΰ";
    constexpr std::u32string_view plain = U"ΑΕΗΙΟΥΩΪΫ";
    for (uint32_t& character : characters) {
        // Georgian has capitals, but few fonts do.
        if (character < 0x10D0 || character > 0x10FF) character = towupper_l(character, unicode);
        if (const size_t at = accented.find(character); at != std::u32string_view::npos) character = plain[at];
    }
    freelocale(unicode);
}

/// Breaks text at spaces into lines of about equal length.
std::vector<Characters> toLines(const Characters& text, size_t length) {
    const size_t count = length == 0 ? 1 : (text.size() + length - 1) / length;
    std::vector<Characters> lines;
    auto start = text.begin();
    for (size_t line = 1; line < count; ++line) {
        const auto ideal = text.begin() + static_cast<ptrdiff_t>(text.size() * line / count);
        auto best = text.end();
        for (auto at = start; at != text.end(); ++at) {
            if (*at == ' ' && (best == text.end() || std::abs(at - ideal) < std::abs(best - ideal))) best = at;
        }
        if (best - start < 3 || text.end() - best < 3) continue;
        lines.emplace_back(start, best);
        start = best + 1;
    }
    lines.emplace_back(start, text.end());
    return lines;
}

/// Characters of one font, script and direction.
struct Run {
    size_t first;
    size_t count;
    const Font* font;
    hb_script_t script;
    FriBidiLevel level;
    /// The visual position of one of its characters, counted from the left.
    int place;
};

/// Splits a line into runs, in visual order from left to right.
std::vector<Run> toRuns(const Characters& line, FontStack& fonts, bool isBold) {
    const auto& hb = loaded<HarfBuzz>();
    std::vector<FriBidiLevel> levels(line.size());
    std::vector<FriBidiStrIndex> places(line.size());
    FriBidiParType direction = FRIBIDI_PAR_ON;
    loaded<FriBidi>().fribidi_log2vis(line.data(), static_cast<int>(line.size()), &direction, nullptr, places.data(),
                                      nullptr, levels.data());
    std::vector<Run> runs;
    for (size_t i = 0; i < line.size(); ++i) {
        const hb_script_t script = hb.hb_unicode_script(hb.hb_unicode_funcs_get_default(), line[i]);
        // Spaces, digits and marks stay with the letters before them where they can.
        const bool isShared = script == HB_SCRIPT_COMMON || script == HB_SCRIPT_INHERITED;
        if (!runs.empty() && runs.back().level == levels[i] && (isShared || script == runs.back().script) &&
            (script == HB_SCRIPT_INHERITED || runs.back().font->glyphOf(line[i]))) {
            ++runs.back().count;
        } else {
            runs.push_back({i, 1, &fonts.fontFor(line[i], isBold), script, levels[i], places[i]});
        }
    }
    std::ranges::sort(runs, {}, &Run::place);
    return runs;
}

Ring roundedRectangle(const glm::dvec2& half, double radius) {
    Ring ring;
    for (int corner = 0; corner < 4; ++corner) {
        const glm::dvec2 side(corner == 0 || corner == 3 ? 1 : -1, corner < 2 ? 1 : -1);
        for (int step = 0; step <= 4; ++step) {
            const double angle = (corner + step / 4.0) * std::numbers::pi / 2;
            ring.push_back(side * (half - radius) + radius * glm::dvec2(std::cos(angle), std::sin(angle)));
        }
    }
    return ring;
}

}  // namespace

struct Typesetter::State {
    /// Appends one line's glyphs to `text`, and returns the line's width in ems.
    float shapeLine(const Characters& line, const TextOptions& setting, ShapedText& text);
    const GlyphImage& imageOf(const Font& font, uint32_t glyph) {
        const auto [entry, isNew] = images.try_emplace({&font, glyph});
        if (isNew) entry->second = makeDistanceField(font.outlinesOf(glyph));
        return entry->second;
    }

    std::mutex mutex;
    std::optional<FontStack> fonts;
    std::map<std::pair<const Font*, uint32_t>, GlyphImage> images;
    std::map<char32_t, GlyphImage> icons;
    std::map<int, GlyphImage> plates;
};

float Typesetter::State::shapeLine(const Characters& line, const TextOptions& setting, ShapedText& text) {
    const auto& hb = loaded<HarfBuzz>();
    float widthEm = 0;
    for (const Run& run : toRuns(line, *fonts, setting.isBold)) {
        const bool isFromRight = run.level % 2 != 0;
        const std::shared_ptr<hb_buffer_t> buffer(hb.hb_buffer_create(), hb.hb_buffer_destroy);
        hb.hb_buffer_add_utf32(buffer.get(), line.data(), static_cast<int>(line.size()),
                               static_cast<unsigned>(run.first), static_cast<int>(run.count));
        hb.hb_buffer_set_direction(buffer.get(), isFromRight ? HB_DIRECTION_RTL : HB_DIRECTION_LTR);
        hb.hb_buffer_guess_segment_properties(buffer.get());
        hb.hb_shape(run.font->handle(), buffer.get(), nullptr, 0);

        // Letters that join must not be spaced out.
        const bool isSpaced = setting.inCapitals && (run.script == HB_SCRIPT_LATIN || run.script == HB_SCRIPT_GREEK ||
                                                     run.script == HB_SCRIPT_CYRILLIC);
        unsigned count = 0;
        const hb_glyph_info_t* shaped = hb.hb_buffer_get_glyph_infos(buffer.get(), &count);
        const hb_glyph_position_t* positions = hb.hb_buffer_get_glyph_positions(buffer.get(), &count);
        for (unsigned i = 0; i < count; ++i) {
            constexpr float perUnit = 1.0F / Font::unitsPerEm;
            const float advanceEm = static_cast<float>(positions[i].x_advance) * perUnit;
            const glm::vec2 penEm = glm::vec2(positions[i].x_offset, -positions[i].y_offset) * perUnit;
            const GlyphImage& image = imageOf(*run.font, shaped[i].codepoint);

            if (!image.distances.empty()) text.glyphs.push_back({&image, penEm + glm::vec2(widthEm, 0), advanceEm});
            widthEm += advanceEm + (isSpaced && advanceEm > 0 ? capitalsSpacingEm : 0);
        }
    }
    return widthEm;
}

Typesetter::Typesetter() : state_(std::make_unique<State>()) {}
Typesetter::~Typesetter() = default;

ShapedText Typesetter::shape(std::string_view text, const TextOptions& setting) {
    Characters characters = toCharacters(text);
    if (characters.empty()) return {};
    if (setting.inCapitals) capitalise(characters);
    const std::vector<Characters> lines = toLines(characters, setting.lineLength);

    const std::scoped_lock lock(state_->mutex);
    if (!state_->fonts) state_->fonts.emplace();
    ShapedText shaped{{}, {0, static_cast<float>(lines.size()) * lineEm}};
    float middleEm = (lineEm - shaped.sizeEm.y) / 2;
    for (const Characters& line : lines) {
        const size_t first = shaped.glyphs.size();
        const float widthEm = state_->shapeLine(line, setting, shaped);
        for (ShapedGlyph& glyph : std::span(shaped.glyphs).subspan(first)) {
            glyph.penEm += glm::vec2(-widthEm / 2, middleEm + baselineEm);
        }
        shaped.sizeEm.x = std::max(shaped.sizeEm.x, widthEm);
        middleEm += lineEm;
    }
    return shaped;
}

bool Typesetter::hasGlyphsFor(std::string_view text) {
    const Characters characters = toCharacters(text);
    const std::scoped_lock lock(state_->mutex);
    if (!state_->fonts) state_->fonts.emplace();
    return std::ranges::all_of(characters, [this](uint32_t character) {
        return state_->fonts->fontFor(character, false).glyphOf(character).has_value();
    });
}

const GlyphImage* Typesetter::icon(char32_t character) {
    const std::scoped_lock lock(state_->mutex);
    if (!state_->icons.contains(character)) {
        const Font font(findAsset("icons.ttf").value());
        std::vector<Ring> outlines = font.outlinesOf(font.glyphOf(character).value_or(0));
        Rect bounds;
        for (const Ring& ring : outlines) bounds.include(Rect::around(ring));
        // A solid disc looks much heavier than other icons of its size.
        const double sideEm = character == 0xF111 ? 0.42 : 0.95;
        for (Ring& ring : outlines) {
            for (glm::dvec2& point : ring) point = (point - bounds.centre()) * (sideEm / bounds.longerSide());
        }
        state_->icons[character] = makeDistanceField(outlines);
    }
    return &state_->icons[character];
}

const GlyphImage* Typesetter::plate(float widthEm) {
    const int quarters = std::clamp(static_cast<int>(std::ceil(widthEm * 4)), 2, 64);
    const std::scoped_lock lock(state_->mutex);
    const auto [entry, isNew] = state_->plates.try_emplace(quarters);
    if (isNew) entry->second = makeDistanceField(std::array{roundedRectangle({quarters / 8.0 + 0.3, 0.68}, 0.25)});
    return &entry->second;
}

}  // namespace geodrape::vectors
