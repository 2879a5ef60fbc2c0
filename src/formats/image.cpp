#include "formats/image.hpp"

#include <fmt/core.h>
#include <png.h>
#include <stb_image.h>
#include <webp/decode.h>

#include <climits>
#include <memory>

#include "base/error.hpp"

namespace geodrape::formats {

ImageSize measureImage(ByteSpan bytes, std::string_view subject, int maxSidePx) {
    if (bytes.size() > INT_MAX) throw InputError(subject, "the picture is larger than 2 GB");
    const int length = static_cast<int>(bytes.size());
    int width = 0;
    int height = 0;
    int channels = 0;
    const bool isWebp = WebPGetInfo(bytes.data(), bytes.size(), &width, &height) != 0;
    if (!isWebp && (bytes.empty() || stbi_info_from_memory(bytes.data(), length, &width, &height, &channels) == 0)) {
        throw InputError(subject, "it is not a PNG, JPEG or WebP picture");
    }
    if (width > maxSidePx || std::abs(height) > maxSidePx) {
        throw InputError(subject,
                         fmt::format("the picture is {}x{} pixels; the limit is {} a side", width, height, maxSidePx));
    }
    return {width, std::abs(height)};
}

Image decodeImage(ByteSpan bytes, std::string_view subject, int maxSidePx) {
    const auto [width, height] = measureImage(bytes, subject, maxSidePx);
    const int length = static_cast<int>(bytes.size());
    int channels = 0;
    Image image;
    if (WebPGetInfo(bytes.data(), bytes.size(), nullptr, nullptr) != 0) {
        image = Image(width, height);
        if (WebPDecodeRGBAInto(bytes.data(), bytes.size(), image.rgba.data(), image.rgba.size(), width * 4)) {
            return image;
        }
    } else if (const std::unique_ptr<stbi_uc, void (*)(void*)> pixels(
                   stbi_load_from_memory(bytes.data(), length, &image.width, &image.height, &channels, 4),
                   stbi_image_free);
               pixels) {
        image.rgba.assign(pixels.get(), pixels.get() + static_cast<size_t>(image.width) * image.height * 4);
        return image;
    }
    throw InputError(subject, "the picture is cut off or damaged");
}

Bytes encodePng(const Image& image) {
    png_image header{};
    header.version = PNG_IMAGE_VERSION;
    header.width = static_cast<png_uint_32>(image.width);
    header.height = static_cast<png_uint_32>(image.height);
    header.format = PNG_FORMAT_RGBA;
    header.flags = PNG_IMAGE_FLAG_FAST;
    png_alloc_size_t length = PNG_IMAGE_PNG_SIZE_MAX(header);
    // Left uninitialised, so that only the pages that are written take memory.
    const auto buffer = std::make_unique_for_overwrite<uint8_t[]>(length);
    if (png_image_write_to_memory(&header, buffer.get(), &length, 0, image.rgba.data(), 0, nullptr) == 0) {
        throw InputError("the picture cannot be encoded", header.message);
    }
    return {buffer.get(), buffer.get() + length};
}

}  // namespace geodrape::formats
