#include "formats/image_halving.hpp"

#include <algorithm>

namespace geodrape::formats {

Image halved(const Image& image) {
    Image half((image.width + 1) / 2, (image.height + 1) / 2);
    for (int y = 0; y < half.height; ++y) {
        const uint8_t* upper = image.pixel(0, 2 * y);
        const uint8_t* lower = image.pixel(0, std::min(2 * y + 1, image.height - 1));
        uint8_t* to = half.pixel(0, y);
        for (int x = 0; x < half.width; ++x, upper += 8, lower += 8, to += 4) {
            const int next = 2 * x + 1 < image.width ? 4 : 0;
            for (int i = 0; i < 4; ++i)
                to[i] = static_cast<uint8_t>((upper[i] + upper[i + next] + lower[i] + lower[i + next] + 2) / 4);
        }
    }
    return half;
}

}  // namespace geodrape::formats
