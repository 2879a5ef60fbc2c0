#pragma once

#include "support/arithmetic_encoder.hpp"
#include "support/las_writer.hpp"

// The two chunk encoders behind laz_writer.hpp, and what they share.

namespace geodrape::test {

/// Encodes one or more records as a pointwise chunk, in item version 1 or 2.
Bytes encodePointwiseChunk(ByteSpan records, const LasOptions& options, unsigned version);
/// Encodes records as a layered chunk, in item version 3 or 4. The layers that the viewer never decodes hold filler.
Bytes encodeLayeredChunk(ByteSpan records, const LasOptions& options, unsigned version);

using Record = const uint8_t*;

inline uint32_t u32(Record at) {
    return loadLittle<uint32_t>(at);
}

inline uint32_t u16(Record at) {
    return loadLittle<uint16_t>(at);
}

inline unsigned bitIf(bool condition, unsigned bit) {
    return condition ? 1U << bit : 0;
}

struct MedianOfFive {
    void add(int32_t value) {
        const int32_t middle = values[2];
        values.erase(dropHighest ? values.end() - 1 : values.begin());
        values.insert(std::ranges::upper_bound(values, value), value);
        dropHighest = dropHighest ? value < middle : value <= middle;
    }

    std::vector<int32_t> values = std::vector<int32_t>(5);
    bool dropHighest = true;
};

/// Encodes positions in item versions 2 to 4. `name` holds three letters, which name the models of the axes.
struct Positions {
    void write(ArithmeticEncoder& xy, ArithmeticEncoder& height, std::string_view name, Record last, Record now,
               unsigned returnContext, int number, int count) {
        const unsigned single = count == 1 ? 1 : 0;
        std::array<unsigned, 2> magnitudes{};
        for (unsigned axis = 0; axis < 2; ++axis) {
            MedianOfFive& usual = steps[{returnContext, axis}];
            const uint32_t step = u32(now + 4 * axis) - u32(last + 4 * axis);
            const unsigned context = single + std::min(magnitudes[0] / 2 * 2, 20U);
            magnitudes[axis] = xy.residual(name.substr(axis, 1), context, 32, step - usual.values[2]);
            usual.add(static_cast<int32_t>(step));
        }
        uint32_t& z = heights.try_emplace(std::min(std::abs(count - number), 7), firstHeight).first->second;
        height.residual(name.substr(2), single + std::min((magnitudes[0] + magnitudes[1]) / 4 * 2, 18U), 32,
                        u32(now + 8) - z);
        z = u32(now + 8);
    }

    uint32_t firstHeight = 0;
    std::map<std::pair<unsigned, unsigned>, MedianOfFive> steps;
    std::map<int, uint32_t> heights;
};

inline void writeColour(ArithmeticEncoder& out, unsigned version, unsigned slot, Record last, Record now) {
    unsigned changed = bitIf(version > 1 && (u16(now) != u16(now + 2) || u16(now) != u16(now + 4)), 6);
    for (unsigned i = 0; i < 6; ++i) changed |= bitIf(now[i] != last[i], i);
    out.symbol("colour bytes", slot, version == 1 ? 64 : 128, changed);
    for (const unsigned i : version == 1 ? std::array{0, 1, 2, 3, 4, 5} : std::array{0, 1, 2, 4, 3, 5}) {
        if (now[i] == last[i]) continue;
        if (version == 1) {
            out.residual("colour", i, 8, now[i] - last[i]);
        } else if (i < 2 || changed >= 64) {
            const int red = now[i % 2] - last[i % 2];
            const int expected = i < 2 ? 0 : i < 4 ? red : (red + now[i - 2] - last[i - 2]) / 2;
            out.symbol("colour", 6 * slot + i, 256, (now[i] - std::clamp(last[i] + expected, 0, 255)) & 255);
        }
    }
}

}  // namespace geodrape::test
