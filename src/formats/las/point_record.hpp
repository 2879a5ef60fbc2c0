#pragma once

#include <array>

#include "base/bytes.hpp"
#include "formats/cloud_reader.hpp"

namespace geodrape::formats {

/// The layout of one LAS file's uncompressed point records.
struct RecordLayout {
    static constexpr unsigned lastFormat = 10;
    /// A limit that is far past any real coordinate, and safe to square.
    static constexpr double maxCoordinate = 1e18;

    unsigned format = 0;
    /// The record length, including any extra bytes.
    size_t bytes = 0;
    glm::dvec3 scale{1};
    glm::dvec3 offset{0};

    /// The formats that came with LAS 1.4 arrange their first fields differently.
    bool extended() const { return format >= 6; }
    size_t standardBytes() const { return std::array<size_t, 11>{20, 28, 26, 34, 57, 63, 30, 36, 38, 59, 67}[format]; }
    /// The offset of RGB in a record; zero in a format without colour.
    size_t colourAt() const { return std::array<size_t, 11>{0, 0, 20, 28, 0, 28, 0, 30, 30, 0, 30}[format]; }

    glm::dvec3 position(const glm::ivec3& stored) const { return glm::dvec3(stored) * scale + offset; }
    /// Reads the class byte of formats 0 to 5.
    static void setClassByte(FilePoint& point, unsigned classByte) {
        point.classification = classByte & 0x1FU;
        point.withheld = (classByte & 0x80U) != 0;
    }
    /// Reads the class flags of formats 6 to 10.
    static bool flagsWithheld(unsigned flags) { return (flags & 0x04U) != 0; }

    /// Fills `points` from the same number of consecutive records.
    void unpack(const uint8_t* records, std::span<FilePoint> points) const;
};

}  // namespace geodrape::formats
