#pragma once

#include <string_view>

#include "base/bytes.hpp"

namespace geodrape::formats {

/// An RGBA8 image with its top row first and straight (not premultiplied) alpha.
struct Image {
    int width = 0;
    int height = 0;
    Bytes rgba;

    Image() = default;
    /// Filled with transparent black.
    Image(int widthPx, int heightPx)
        : width(widthPx), height(heightPx), rgba(static_cast<size_t>(widthPx) * static_cast<size_t>(heightPx) * 4) {}

    uint8_t* pixel(int x, int y) { return &rgba[(static_cast<size_t>(y) * width + x) * 4]; }
    const uint8_t* pixel(int x, int y) const { return &rgba[(static_cast<size_t>(y) * width + x) * 4]; }
};

/// Decodes PNG, JPEG, WebP, BMP or TGA, detected by content. An image with a side over `maxSidePx` is refused before it
/// is decoded. Throws InputError, which names `subject`.
Image decodeImage(ByteSpan bytes, std::string_view subject, int maxSidePx);

struct ImageSize {
    int width = 0;
    int height = 0;
};

/// The size that decodeImage() would give, from the header alone. It refuses the same headers.
ImageSize measureImage(ByteSpan bytes, std::string_view subject, int maxSidePx);

Bytes encodePng(const Image& image);

}  // namespace geodrape::formats
