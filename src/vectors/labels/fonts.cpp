#include "vectors/labels/fonts.hpp"

#include <filesystem>
#include <glm/geometric.hpp>

#include "base/assets.hpp"
#include "vectors/labels/text_libraries.hpp"

namespace geodrape::vectors {
namespace {

std::shared_ptr<hb_font_t> toFont(hb_blob_t* blob, unsigned index) {
    const auto& hb = loaded<HarfBuzz>();
    hb_face_t* face = hb.hb_face_create(blob, index);
    std::shared_ptr<hb_font_t> font(hb.hb_font_create(face), hb.hb_font_destroy);
    hb.hb_face_destroy(face);
    hb.hb_blob_destroy(blob);
    hb.hb_font_set_scale(font.get(), Font::unitsPerEm, Font::unitsPerEm);
    return font;
}

glm::dvec2 toEm(float x, float y) {
    return glm::dvec2(x, -y) / double{Font::unitsPerEm};
}

std::vector<Ring>& outlinesIn(void* data) {
    return *static_cast<std::vector<Ring>*>(data);
}

void moveTo(hb_draw_funcs_t*, void* data, hb_draw_state_t*, float x, float y, void*) {
    outlinesIn(data).push_back({toEm(x, y)});
}

void lineTo(hb_draw_funcs_t*, void* data, hb_draw_state_t*, float x, float y, void*) {
    outlinesIn(data).back().push_back(toEm(x, y));
}

void curveTo(hb_draw_funcs_t*, void* data, hb_draw_state_t*, float x1, float y1, float x2, float y2, float x, float y,
             void*) {
    Ring& ring = outlinesIn(data).back();
    const glm::dvec2 from = ring.back();
    const int steps = glm::distance(from, toEm(x, y)) > 0.12 ? 6 : 3;
    for (int step = 1; step <= steps; ++step) {
        const double done = static_cast<double>(step) / steps;
        const double left = 1 - done;
        ring.push_back(left * left * (left * from + 3 * done * toEm(x1, y1)) +
                       done * done * (3 * left * toEm(x2, y2) + done * toEm(x, y)));
    }
}

}  // namespace

Font::Font(std::string_view bytes)
    : font_(toFont(loaded<HarfBuzz>().hb_blob_create(bytes.data(), static_cast<unsigned>(bytes.size()),
                                                     HB_MEMORY_MODE_READONLY, nullptr, nullptr),
                   0)) {}

Font::Font(const std::filesystem::path& path, unsigned face)
    : font_(toFont(loaded<HarfBuzz>().hb_blob_create_from_file(path.string().c_str()), face)) {}

std::optional<uint32_t> Font::glyphOf(char32_t character) const {
    hb_codepoint_t glyph = 0;
    const bool found = loaded<HarfBuzz>().hb_font_get_nominal_glyph(handle(), character, &glyph) != 0;
    return found ? std::optional(glyph) : std::nullopt;
}

std::vector<Ring> Font::outlinesOf(uint32_t glyph) const {
    const auto& hb = loaded<HarfBuzz>();
    const std::shared_ptr<hb_draw_funcs_t> pen(hb.hb_draw_funcs_create(), hb.hb_draw_funcs_destroy);
    hb.hb_draw_funcs_set_move_to_func(pen.get(), moveTo, nullptr, nullptr);
    hb.hb_draw_funcs_set_line_to_func(pen.get(), lineTo, nullptr, nullptr);
    // HarfBuzz passes quadratic curves on as cubic ones.
    hb.hb_draw_funcs_set_cubic_to_func(pen.get(), curveTo, nullptr, nullptr);
    std::vector<Ring> outlines;
    hb.hb_font_get_glyph_shape(handle(), glyph, pen.get(), &outlines);
    return outlines;
}

/// The system's fonts, the most like a plain sans-serif first.
struct FontStack::System {
    System() {
        if (!config) return;
        const std::shared_ptr<FcPattern> wanted(fc.FcNameParse(asFcText("sans-serif:outline=true:color=false")),
                                                fc.FcPatternDestroy);
        fc.FcConfigSubstitute(config.get(), wanted.get(), FcMatchPattern);
        fc.FcDefaultSubstitute(wanted.get());
        FcResult result{};
        fonts.reset(fc.FcFontSort(config.get(), wanted.get(), FcTrue, nullptr, &result));
    }
    static const FcChar8* asFcText(const char* text) { return reinterpret_cast<const FcChar8*>(text); }

    const Fontconfig& fc = loaded<Fontconfig>();
    std::unique_ptr<FcConfig, void (*)(FcConfig*)> config{fc.FcInitLoadConfigAndFonts(), fc.FcConfigDestroy};
    std::unique_ptr<FcFontSet, void (*)(FcFontSet*)> fonts{nullptr, fc.FcFontSetDestroy};
};

FontStack::FontStack() : own_(findAsset("font.ttf").value()), bold_(findAsset("bold.ttf").value()) {}
FontStack::~FontStack() = default;

const Font& FontStack::fontFor(char32_t character, bool isBold) {
    if (own_.glyphOf(character)) return isBold ? bold_ : own_;
    if (!system_) system_ = std::make_unique<System>();
    const Fontconfig& fc = system_->fc;
    for (int i = 0; system_->fonts && i < system_->fonts->nfont; ++i) {
        const FcPattern* font = system_->fonts->fonts[i];
        FcCharSet* characters = nullptr;
        FcChar8* path = nullptr;
        int face = 0;
        if (fc.FcPatternGetCharSet(font, FC_CHARSET, 0, &characters) != FcResultMatch ||
            fc.FcCharSetHasChar(characters, character) == FcFalse ||
            fc.FcPatternGetString(font, FC_FILE, 0, &path) != FcResultMatch) {
            continue;
        }
        fc.FcPatternGetInteger(font, FC_INDEX, 0, &face);
        const Font& opened = opened_.try_emplace(i, reinterpret_cast<const char*>(path), face & 0xFFFF).first->second;
        if (opened.glyphOf(character)) return opened;
    }
    return own_;
}

}  // namespace geodrape::vectors
