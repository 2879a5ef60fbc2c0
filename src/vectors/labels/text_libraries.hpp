#pragma once

#include <fontconfig/fontconfig.h>
#include <fribidi.h>
#include <hb.h>

#include "base/platform/shared_library.hpp"

// The text libraries, which are loaded at run time. Only this folder's sources include this header. loaded() is
// thread-safe, and throws InputError if a library is missing.
namespace geodrape::vectors {

struct HarfBuzz {
    SharedLibrary library{GEODRAPE_HARFBUZZ_LIBRARY};
    GEODRAPE_IMPORT(hb_blob_create);
    GEODRAPE_IMPORT(hb_blob_create_from_file);
    GEODRAPE_IMPORT(hb_blob_destroy);
    GEODRAPE_IMPORT(hb_buffer_add_utf32);
    GEODRAPE_IMPORT(hb_buffer_create);
    GEODRAPE_IMPORT(hb_buffer_destroy);
    GEODRAPE_IMPORT(hb_buffer_get_glyph_infos);
    GEODRAPE_IMPORT(hb_buffer_get_glyph_positions);
    GEODRAPE_IMPORT(hb_buffer_guess_segment_properties);
    GEODRAPE_IMPORT(hb_buffer_set_direction);
    GEODRAPE_IMPORT(hb_draw_funcs_create);
    GEODRAPE_IMPORT(hb_draw_funcs_destroy);
    GEODRAPE_IMPORT(hb_draw_funcs_set_cubic_to_func);
    GEODRAPE_IMPORT(hb_draw_funcs_set_line_to_func);
    GEODRAPE_IMPORT(hb_draw_funcs_set_move_to_func);
    GEODRAPE_IMPORT(hb_face_create);
    GEODRAPE_IMPORT(hb_face_destroy);
    GEODRAPE_IMPORT(hb_font_create);
    GEODRAPE_IMPORT(hb_font_destroy);
    GEODRAPE_IMPORT(hb_font_get_glyph_shape);
    GEODRAPE_IMPORT(hb_font_get_nominal_glyph);
    GEODRAPE_IMPORT(hb_font_set_scale);
    GEODRAPE_IMPORT(hb_shape);
    GEODRAPE_IMPORT(hb_unicode_funcs_get_default);
    GEODRAPE_IMPORT(hb_unicode_script);
};

struct FriBidi {
    SharedLibrary library{GEODRAPE_FRIBIDI_LIBRARY};
    GEODRAPE_IMPORT(fribidi_charset_to_unicode);
    GEODRAPE_IMPORT(fribidi_log2vis);
};

struct Fontconfig {
    SharedLibrary library{GEODRAPE_FONTCONFIG_LIBRARY};
    GEODRAPE_IMPORT(FcCharSetHasChar);
    GEODRAPE_IMPORT(FcConfigDestroy);
    GEODRAPE_IMPORT(FcConfigSubstitute);
    GEODRAPE_IMPORT(FcDefaultSubstitute);
    GEODRAPE_IMPORT(FcFontSetDestroy);
    GEODRAPE_IMPORT(FcFontSort);
    GEODRAPE_IMPORT(FcInitLoadConfigAndFonts);
    GEODRAPE_IMPORT(FcNameParse);
    GEODRAPE_IMPORT(FcPatternDestroy);
    GEODRAPE_IMPORT(FcPatternGetCharSet);
    GEODRAPE_IMPORT(FcPatternGetInteger);
    GEODRAPE_IMPORT(FcPatternGetString);
};

template <class Library>
const Library& loaded() {
    static const Library functions;
    return functions;
}

}  // namespace geodrape::vectors
