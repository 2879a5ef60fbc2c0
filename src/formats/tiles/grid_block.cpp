#include "formats/tiles/grid_block.hpp"

#include <fmt/core.h>

#include "base/error.hpp"
#include "formats/tiles/compression.hpp"

namespace geodrape::formats {
namespace {

constexpr std::string_view gridMagic = "GDGRID";
constexpr uint8_t formatVersion = 1;
constexpr size_t gridBlockSamples = size_t{gridBlockSide} * gridBlockSide;

/// Maps a float's bits to an integer with the same ordering. It is its own inverse.
uint32_t reordered(uint32_t bits) {
    return bits >> 31U != 0 ? bits ^ 0x7FFFFFFFU : bits;
}

/// The Lorenzo predictor: left + above - above left, modulo 2^32.
uint32_t predicted(const std::vector<uint32_t>& codes, size_t i) {
    const bool hasLeft = i % gridBlockSide > 0;
    const bool hasAbove = i >= gridBlockSide;
    return (hasLeft ? codes[i - 1] : 0) + (hasAbove ? codes[i - gridBlockSide] : 0) -
           (hasLeft && hasAbove ? codes[i - gridBlockSide - 1] : 0);
}

}  // namespace

bool isGridBlock(ByteSpan bytes) {
    return bytes.size() > gridMagic.size() && asText(bytes).starts_with(gridMagic);
}

Bytes packGridBlock(std::span<const float> heightsM) {
    std::vector<uint32_t> codes(gridBlockSamples);
    Bytes planes(4 * gridBlockSamples);
    for (size_t i = 0; i < gridBlockSamples; ++i) {
        codes[i] = reordered(std::bit_cast<uint32_t>(heightsM[i]));
        const uint32_t residual = codes[i] - predicted(codes, i);
        const uint32_t zigzag = residual << 1U ^ (0 - (residual >> 31U));
        for (size_t plane = 0; plane < 4; ++plane)
            planes[plane * gridBlockSamples + i] = static_cast<uint8_t>(zigzag >> 8 * plane);
    }
    Bytes block = compressZstd(planes);
    block.insert(block.begin(), formatVersion);
    block.insert(block.begin(), gridMagic.begin(), gridMagic.end());
    return block;
}

std::vector<float> unpackGridBlock(ByteSpan bytes, std::string_view subject) {
    if (!isGridBlock(bytes)) throw InputError(subject, "a block of the grid is damaged");
    if (bytes[gridMagic.size()] != formatVersion) {
        throw InputError(subject, fmt::format("it is a grid of version {}, and this geodrape reads version {}",
                                              bytes[gridMagic.size()], formatVersion));
    }
    const ByteSpan packed = bytes.subspan(gridMagic.size() + 1);
    const Bytes planes = decompress({packed.begin(), packed.end()}, Compression::Zstd, 1 << 20, subject);
    if (planes.size() != 4 * gridBlockSamples) throw InputError(subject, "a block of the grid is damaged");

    std::vector<uint32_t> codes(gridBlockSamples);
    std::vector<float> heightsM(gridBlockSamples);
    for (size_t i = 0; i < gridBlockSamples; ++i) {
        uint32_t zigzag = 0;
        for (size_t plane = 0; plane < 4; ++plane)
            zigzag |= uint32_t{planes[plane * gridBlockSamples + i]} << 8 * plane;
        codes[i] = predicted(codes, i) + (zigzag >> 1U ^ (0 - (zigzag & 1U)));
        heightsM[i] = std::bit_cast<float>(reordered(codes[i]));
    }
    return heightsM;
}

}  // namespace geodrape::formats
