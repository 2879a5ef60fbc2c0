#pragma once

#include <array>
#include <glm/vec3.hpp>

#include "formats/las/arithmetic_decoder.hpp"

// LASzip's predictors that pointwise and layered chunks share. Coordinates are unsigned here, because they wrap around.

namespace geodrape::formats {

/// LASzip's approximate streaming median. It keeps five sorted values; each new one evicts the highest or the lowest.
class RunningMedian {
public:
    uint32_t median() const { return static_cast<uint32_t>(sorted_[2]); }

    void add(uint32_t bits) {
        const auto value = static_cast<int32_t>(bits);
        const int32_t* kept = &sorted_[dropLowest_ ? 1 : 0];
        dropLowest_ = int64_t{value} - sorted_[2] >= (dropLowest_ ? 1 : 0);
        const auto between = [value](int32_t low, int32_t high) { return std::max(low, std::min(high, value)); };
        sorted_ = {std::min(kept[0], value), between(kept[0], kept[1]), between(kept[1], kept[2]),
                   between(kept[2], kept[3]), std::max(kept[3], value)};
    }

private:
    std::array<int32_t, 5> sorted_{};
    bool dropLowest_ = false;
};

/// A point's return number, and the number of returns of its lidar pulse.
struct PulseReturn {
    unsigned number = 0;
    unsigned count = 0;

    bool single() const { return count == 1; }
    /// LASzip's return level, which selects the prediction for z: returns equally far from the last have similar
    /// heights.
    unsigned returnLevel() const { return std::min(count > number ? count - number : number - count, 7U); }
};

/// Predicts x and y from the median coordinate difference in the point's return context, and z from the last point of
/// its return level. The size of the residual on one axis is the context for the next axis.
class PositionPredictor {
public:
    /// `height` is the initial prediction for every return level.
    PositionPredictor(const glm::uvec3& first, uint32_t height) : position_(first) { heights_.fill(height); }

    const glm::uvec3& position() const { return position_; }

    void readXy(ArithmeticDecoder& in, PulseReturn pulseReturn, unsigned returnContext) {
        const unsigned single = pulseReturn.single() ? 1 : 0;
        const auto errorX = errorsX_.read(in, single);
        const auto errorY = errorsY_.read(in, single + evenContext(errorX.magnitude, 20));
        position_.x += step(steps_[returnContext][0], errorX.value);
        position_.y += step(steps_[returnContext][1], errorY.value);
        heightContext_ = single + evenContext((errorX.magnitude + errorY.magnitude) / 2, 18);
    }

    /// Must be called after readXy().
    void readZ(ArithmeticDecoder& in, PulseReturn pulseReturn) {
        position_.z = heights_[pulseReturn.returnLevel()] += errorsZ_.read(in, heightContext_).value;
    }

private:
    static unsigned evenContext(unsigned magnitude, unsigned most) { return std::min(magnitude & ~1U, most); }
    static uint32_t step(RunningMedian& recent, uint32_t error) {
        const uint32_t taken = recent.median() + error;
        recent.add(taken);
        return taken;
    }

    glm::uvec3 position_;
    unsigned heightContext_ = 0;
    std::array<std::array<RunningMedian, 2>, 16> steps_;
    std::array<uint32_t, 8> heights_{};
    ResidualModel errorsX_{32, 2};
    ResidualModel errorsY_{32, 22};
    ResidualModel errorsZ_{32, 20};
};

using Colour = std::array<uint16_t, 3>;

/// Decodes RGB, with the low and high bytes coded separately. Green is predicted from red's change, and blue from both.
class ColourPredictor {
public:
    Colour read(ArithmeticDecoder& in, const Colour& previous) {
        // A bit for each byte of the colour, in the order of the record, and one for any colour but grey.
        const unsigned changed = in.symbol(changedBytes_);
        auto bytes = std::bit_cast<std::array<uint8_t, 6>>(previous);
        const auto change = [&](unsigned index, int expected) {
            if ((changed >> index & 1U) == 0) return 0;
            const int before = bytes[index];
            const auto guess = static_cast<unsigned>(std::clamp(before + expected, 0, 255));
            bytes[index] = static_cast<uint8_t>(guess + in.symbol(errors_[index]));
            return bytes[index] - before;
        };
        const std::array<int, 2> red{change(0, 0), change(1, 0)};
        if ((changed & 0x40U) == 0) {
            const auto grey = loadLittle<uint16_t>(bytes.data());
            return {grey, grey, grey};
        }
        for (unsigned half = 0; half < 2; ++half) {
            const int green = change(2 + half, red[half]);
            change(4 + half, (red[half] + green) / 2);
        }
        return std::bit_cast<Colour>(bytes);
    }

private:
    SymbolModel changedBytes_{128};
    std::vector<SymbolModel> errors_ = symbolModels(6, 256);
};

}  // namespace geodrape::formats
