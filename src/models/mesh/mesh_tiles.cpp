#include "models/mesh/mesh_tiles.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "formats/mesh/mesh_file.hpp"
#include "formats/mesh/vertex_values.hpp"
#include "models/place/georeference.hpp"

namespace geodrape::models {
namespace {

/// Where only some tiles have an attribute, the others get `neutral`.
template <class Value>
void appendAttribute(std::vector<Value>& all, size_t allCount, const std::vector<Value>& tile, size_t tileCount,
                     Value neutral) {
    if (all.empty() && tile.empty()) return;
    all.resize(allCount, neutral);
    all.insert(all.end(), tile.begin(), tile.end());
    all.resize(allCount + tileCount, neutral);
}

/// The offset that keeps a tile in place when each has its own CESIUM_RTC centre.
glm::dvec3 shiftBetween(const formats::MeshData& all, const formats::MeshData& tile) {
    const PlaceEvidence evidence{.yUp = all.yUp, .rtcCentre = all.rtcCentre};
    const Georeference axes{.up = evidence.upAxis()};
    return axes.toFile(tile.rtcCentre.value_or(glm::dvec3(0)) - all.rtcCentre.value_or(glm::dvec3(0)));
}

/// The mean of both meshes, weighted by their vertex counts after seams were split.
glm::dvec3 joinedMean(const formats::MeshData& all, const formats::MeshData& tile, const glm::dvec3& shift) {
    const auto listedMeanOf = [](const formats::MeshData& mesh) {
        return mesh.listedMean ? *mesh.listedMean : formats::meanOf(mesh.positions);
    };
    const glm::dvec3 before = listedMeanOf(all);
    const auto added = static_cast<double>(tile.positions.size());
    return before +
           (listedMeanOf(tile) + shift - before) * (added / (added + static_cast<double>(all.positions.size())));
}

void appendTile(formats::MeshData& all, formats::MeshData tile, const std::string& path) {
    if (std::max(all.positions.size() + tile.positions.size(), all.indices.size() + tile.indices.size()) > UINT32_MAX) {
        throw InputError(path, "together the tiles have more than 1.4 billion triangles");
    }
    const auto firstVertex = static_cast<uint32_t>(all.positions.size());
    const auto firstIndex = static_cast<uint32_t>(all.indices.size());
    appendAttribute(all.colours, firstVertex, tile.colours, tile.positions.size(), formats::Rgba{255, 255, 255, 255});
    appendAttribute(all.uvs, firstVertex, tile.uvs, tile.positions.size(), glm::vec2(0));
    const glm::dvec3 shift = shiftBetween(all, tile);
    all.listedMean = joinedMean(all, tile, shift);
    for (const glm::dvec3& position : tile.positions) all.positions.push_back(position + shift);
    for (const uint32_t index : tile.indices) all.indices.push_back(firstVertex + index);
    for (formats::MeshPart& part : tile.parts)
        all.parts.push_back({firstIndex + part.firstIndex, part.indexCount, std::move(part.material)});
    all.warnings.insert(all.warnings.end(), tile.warnings.begin(), tile.warnings.end());
}

formats::MeshData readTile(const std::string& file) {
    Progress ofTile;
    formats::MeshData tile = formats::readMesh(file, ofTile);
    for (std::string& warning : tile.warnings)
        warning = fmt::format("{}: {}", std::filesystem::path(file).filename().string(), warning);
    return tile;
}

}  // namespace

formats::MeshData readMeshTiles(const std::vector<std::string>& files, Progress& progress,
                                const formats::TextureLimits& limits) {
    if (files.size() == 1) return formats::readMesh(files.front(), progress);
    formats::MeshData all;
    int sidePx = limits.maxSidePx;
    uint64_t textureBytes = 0;
    for (size_t done = 0; done < files.size(); ++done) {
        progress.report("Reading tiles",
                        formats::meshReadingFraction * static_cast<double>(done) / static_cast<double>(files.size()));
        formats::MeshData tile = readTile(files[done]);
        textureBytes += formats::shrinkTextures(tile.parts, sidePx);
        if (done == 0) {
            all = std::move(tile);
        } else {
            appendTile(all, std::move(tile), files[done]);
        }
        while (textureBytes > limits.maxBytes && sidePx > 1) {
            sidePx /= 2;
            textureBytes = formats::shrinkTextures(all.parts, sidePx);
        }
    }
    if (sidePx < limits.maxSidePx) all.warnings.push_back(formats::scaledTexturesWarning(sidePx));
    all.format = fmt::format("{} files of {}", files.size(), all.format);
    return all;
}

}  // namespace geodrape::models
