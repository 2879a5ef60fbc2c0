#pragma once

#include <algorithm>
#include <glm/geometric.hpp>
#include <string>

#include "base/byte_source.hpp"
#include "formats/cloud_reader.hpp"
#include "formats/mesh/mesh_file.hpp"
#include "support/scratch_folder.hpp"

namespace geodrape::test {

inline formats::MeshData readMeshFrom(const ScratchFolder& folder, std::string_view name, std::string_view content) {
    Progress progress;
    return formats::readMesh(folder.write(name, content), progress);
}

inline formats::MeshData readMeshFrom(std::string_view name, std::string_view content) {
    return readMeshFrom(ScratchFolder(), name, content);
}

inline std::shared_ptr<const ByteSource> sourceOf(std::string name, std::string_view content) {
    return openBuffer(std::move(name), Bytes(content.begin(), content.end()));
}

inline std::vector<formats::FilePoint> allPointsOf(const formats::CloudReader& reader) {
    std::vector<formats::FilePoint> all;
    std::vector<formats::FilePoint> block;
    for (size_t index = 0; index < reader.blockCount(); ++index) {
        reader.readBlock(index, block);
        all.insert(all.end(), block.begin(), block.end());
    }
    return all;
}

/// The positions of all triangles' corners, concatenated.
inline std::vector<glm::dvec3> cornersOf(const formats::MeshData& mesh) {
    std::vector<glm::dvec3> corners;
    corners.reserve(mesh.indices.size());
    for (const uint32_t index : mesh.indices) corners.push_back(mesh.positions.at(index));
    return corners;
}

/// The total area of the triangles. It exceeds their polygon's if they overlap or stick out.
inline double areaOf(const std::vector<glm::dvec3>& positions, const std::vector<uint32_t>& indices) {
    double area = 0;
    for (size_t at = 0; at < indices.size(); at += 3) {
        const glm::dvec3 corner = positions[indices[at]];
        area += glm::length(glm::cross(positions[indices[at + 1]] - corner, positions[indices[at + 2]] - corner)) / 2;
    }
    return area;
}

inline bool mentions(const std::vector<std::string>& warnings, std::string_view words) {
    return std::ranges::any_of(warnings, [&](const std::string& one) { return one.find(words) != std::string::npos; });
}

inline formats::Image plainImage(int widthPx, int heightPx, formats::Rgba colour) {
    formats::Image image(widthPx, heightPx);
    for (size_t at = 0; at < image.rgba.size(); ++at) image.rgba[at] = colour[at % 4];
    return image;
}

/// The values' little-endian bytes, concatenated.
template <class Value>
std::string packed(std::initializer_list<Value> values) {
    return {reinterpret_cast<const char*>(std::data(values)), values.size() * sizeof(Value)};
}

/// Converts ASCII text to UTF-16LE with a byte-order mark.
inline std::string asUtf16(std::string_view text) {
    std::string wide = "\xFF\xFE";
    for (const char letter : text) wide += {letter, '\0'};
    return wide;
}

inline std::string replacedAll(std::string text, std::string_view from, std::string_view to) {
    for (size_t at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
        text.replace(at, from.size(), to);
    }
    return text;
}

}  // namespace geodrape::test
