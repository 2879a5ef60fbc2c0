#include "tiles/sources/tile_images.hpp"

#include <fmt/core.h>
#include <stb_image_resize.h>

#include <algorithm>

#include "base/error.hpp"

namespace geodrape::tiles {
namespace {

bool isPng(std::string_view bytes) {
    return bytes.starts_with("\x89PNG");
}

bool isJpeg(std::string_view bytes) {
    return bytes.starts_with("\xFF\xD8\xFF");
}

bool isWebp(std::string_view bytes) {
    return bytes.size() >= 12 && bytes.starts_with("RIFF") && bytes.substr(8, 4) == "WEBP";
}

/// A JPEG's end marker comes after its last scan. A thumbnail in its header has one too.
bool isCutOff(ByteSpan bytes) {
    const std::string_view text = asText(bytes);
    if (isPng(text)) return text.rfind("IEND\xAE\x42\x60\x82") == std::string_view::npos;
    if (isJpeg(text)) return text.find("\xFF\xD9", text.rfind("\xFF\xDA")) == std::string_view::npos;
    return isWebp(text) && loadLittle<uint32_t>(&bytes[4]) > bytes.size() - 8;
}

}  // namespace

std::string describe(geo::TileId tile) {
    return fmt::format("tile {}/{}/{}", tile.zoom, tile.x, tile.y);
}

bool startsLikePicture(ByteSpan bytes) {
    return isPng(asText(bytes)) || isJpeg(asText(bytes)) || isWebp(asText(bytes));
}

std::string_view findPictureFlaw(ByteSpan bytes) {
    if (!startsLikePicture(bytes)) return "something that is not a PNG, JPEG or WebP picture";
    return isCutOff(bytes) ? "a picture that is cut off" : "";
}

formats::Image decodeTile(geo::TileId tile, ByteSpan bytes) {
    if (isCutOff(bytes)) throw InputError(describe(tile), "the picture is cut off");
    return formats::decodeImage(bytes, describe(tile), largestTileSidePx);
}

formats::Image resampled(formats::Image image, int sidePx) {
    if (image.width == sidePx && image.height == sidePx) return image;
    constexpr int alphaChannel = 3;
    const stbir_filter filter = image.width > sidePx ? STBIR_FILTER_BOX : STBIR_FILTER_TRIANGLE;
    formats::Image result(sidePx, sidePx);
    if (stbir_resize_uint8_generic(image.rgba.data(), image.width, image.height, 0, result.rgba.data(), sidePx, sidePx,
                                   0, 4, alphaChannel, 0, STBIR_EDGE_CLAMP, filter, STBIR_COLORSPACE_LINEAR,
                                   nullptr) == 0) {
        throw std::bad_alloc();
    }
    return result;
}

formats::Image cropped(const formats::Image& image, int left, int top, int sidePx) {
    formats::Image part(sidePx, sidePx);
    for (int y = 0; y < sidePx; ++y) std::copy_n(image.pixel(left, top + y), sidePx * 4, part.pixel(0, y));
    return part;
}

void paste(const formats::Image& part, formats::Image& into, int left, int top) {
    for (int y = 0; y < part.height; ++y) std::copy_n(part.pixel(0, y), part.width * 4, into.pixel(left, top + y));
}

}  // namespace geodrape::tiles
