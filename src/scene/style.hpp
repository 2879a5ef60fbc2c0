#pragma once

#include <array>
#include <bitset>
#include <cstdint>
#include <optional>
#include <string>

#include "models/model.hpp"

namespace geodrape::scene {

using Rgb = std::array<uint8_t, 3>;

/// How a mesh or cloud is coloured under the draped map. `Own` is the file's RGB values or materials.
enum class ColourMode { Own, Height, Intensity, Class, Solid };

/// A colour mode and its blend with the map, as `--color` chooses them.
struct Colouring {
    ColourMode mode = ColourMode::Own;
    Rgb solid{220, 220, 220};
    /// The weight of the draped map: 1 shows only the map, and 0 only the colour mode.
    float mapShare = 1;

    bool operator==(const Colouring&) const = default;
};

/// How a mesh or cloud is coloured, and which of its points are hidden by LAS class or withheld flag.
struct FileStyle {
    Colouring colouring;
    std::bitset<256> hiddenClasses;
    bool showWithheld = false;

    bool operator==(const FileStyle&) const = default;
};

/// The style that a file opens with. A georeferenced file is draped with the map, and any other has its own colours.
/// Noise and withheld points are hidden.
FileStyle defaultStyle(const models::Model& model);

/// Whether the file has the attribute that this colour mode shows.
bool supportsColourMode(const models::ModelFacts& facts, ColourMode mode);
/// The colour mode if the file supports it, or else colouring by height.
ColourMode effectiveColourMode(const models::ModelFacts& facts, ColourMode mode);

/// The name of an ASPRS class, as in the LAS specification.
std::string className(uint8_t classification);
Rgb classColour(uint8_t classification);
/// The colour of the height ramp at a position from 0 to 1.
Rgb rampColour(double share);

}  // namespace geodrape::scene
