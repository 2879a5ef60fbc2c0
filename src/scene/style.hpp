#pragma once

#include <array>
#include <bitset>
#include <cstdint>
#include <optional>
#include <string>

#include "models/model.hpp"

namespace geodrape {

using Rgb = std::array<uint8_t, 3>;

/// What a mesh or cloud wears under the map.
enum class Paint { Own, Height, Intensity, Class, Solid };

/// What `--color` chooses.
struct Colouring {
    Paint paint = Paint::Own;
    Rgb solid{220, 220, 220};
    /// 1 shows the map alone, 0 the paint alone.
    float mapShare = 1;

    bool operator==(const Colouring&) const = default;
};

struct FileStyle {
    Colouring colouring;
    std::bitset<256> hiddenClasses;
    bool showWithheld = false;

    bool operator==(const FileStyle&) const = default;
};

/// The map where the file has a place, else its own colours, with noise and withheld points hidden.
FileStyle defaultStyle(const Model& model);

/// Whether the file holds what this paint shows.
bool canWear(const ModelFacts& facts, Paint paint);
/// The paint itself, or what stands in for it.
Paint wearablePaint(const ModelFacts& facts, Paint paint);

/// As the LAS specification names it.
std::string className(uint8_t classification);
Rgb classColour(uint8_t classification);
/// The height ramp, from 0 to 1.
Rgb rampColour(double share);

}  // namespace geodrape
