#include <algorithm>

#include "formats/mesh/vertex_values.hpp"
#include "models/mesh/mesh_tree.hpp"
#include "models/trimmed_bounds.hpp"

namespace geodrape::models {
namespace {

constexpr size_t sampledTriangles = 8192;

/// A vertex that no triangle uses is not drawn, so it is left out of the trimmed bounds.
geo::Box trimmedBoundsOfDrawn(const formats::MeshData& mesh) {
    geo::Box drawn;
    for (const uint32_t vertex : mesh.indices) drawn.include(mesh.positions[vertex]);
    std::vector<glm::dvec3> sample;
    const size_t step = 3 * (mesh.indices.size() / 3 / sampledTriangles + 1);
    for (size_t first = 0; first < mesh.indices.size(); first += step) {
        for (size_t corner = 0; corner < 3; ++corner) sample.push_back(mesh.positions[mesh.indices[first + corner]]);
    }
    return trimmedBoundsOf(sample, drawn);
}

bool hasColour(const formats::MeshData& mesh) {
    const auto isLit = [](const formats::Rgba& colour) { return colour[0] > 0 || colour[1] > 0 || colour[2] > 0; };
    const auto hasMaterialColour = [](const formats::MeshPart& part) {
        return part.material.texture || part.material.colour != formats::Material().colour;
    };
    return mesh.colours.empty() ? std::ranges::any_of(mesh.parts, hasMaterialColour)
                                : std::ranges::any_of(mesh.colours, isLit);
}

}  // namespace

ModelFacts measureMesh(const formats::MeshData& mesh) {
    ModelFacts facts;
    facts.kind = ModelKind::Mesh;
    facts.format = mesh.format;
    facts.count = mesh.indices.size() / 3;
    for (const glm::dvec3& position : mesh.positions) facts.extent.include(position);
    facts.trimmedBounds = trimmedBoundsOfDrawn(mesh);
    facts.mean = mesh.listedMean ? *mesh.listedMean : formats::meanOf(mesh.positions);
    facts.hasColour = hasColour(mesh);
    facts.warnings = mesh.warnings;
    return facts;
}

}  // namespace geodrape::models
