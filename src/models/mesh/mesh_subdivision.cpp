#include "models/mesh/mesh_subdivision.hpp"

#include <algorithm>
#include <glm/geometric.hpp>

#include "formats/mesh/numbering.hpp"
#include "geo/box.hpp"

namespace geodrape::models {
namespace {

/// A little under 32, so that rounding does not decide about the halves of a square's diagonal.
constexpr double edgesPerExtent = 31.9;
constexpr uint64_t cheapTriangles = 8192;
constexpr uint64_t cheapShareDivisor = 8;

}  // namespace

class Subdivision::Splitter {
public:
    Splitter(const Subdivision& rule, FileChunk& chunk)
        : rule_(rule), chunk_(chunk), firstMidpoint_(static_cast<uint32_t>(chunk.positions.size())) {}

    void add(const std::array<uint32_t, 3>& corners) {
        const std::vector<glm::dvec3>& at = chunk_.positions;
        const std::optional<size_t> edge = rule_.edgeToSplit({at[corners[0]], at[corners[1]], at[corners[2]]});
        if (!edge) {
            chunk_.attributes.indices.insert(chunk_.attributes.indices.end(), corners.begin(), corners.end());
            return;
        }
        const uint32_t from = corners[*edge];
        const uint32_t to = corners[(*edge + 1) % 3];
        const uint32_t apex = corners[(*edge + 2) % 3];
        const uint32_t middle = midpoint(std::min(from, to), std::max(from, to));
        add({from, middle, apex});
        add({middle, to, apex});
    }

private:
    uint32_t midpoint(uint32_t a, uint32_t b) {
        const uint32_t index = firstMidpoint_ + edges_.numberOf({a, b});
        if (index < chunk_.positions.size()) return index;
        VertexAttributes& attributes = chunk_.attributes;
        chunk_.positions.push_back((chunk_.positions[a] + chunk_.positions[b]) / 2.0);
        if (!attributes.uvs.empty()) attributes.uvs.push_back((attributes.uvs[a] + attributes.uvs[b]) / 2.0F);
        if (!attributes.colours.empty()) {
            formats::Rgba mixed{};
            std::ranges::transform(attributes.colours[a], attributes.colours[b], mixed.begin(),
                                   [](uint8_t x, uint8_t y) { return static_cast<uint8_t>((x + y) / 2); });
            attributes.colours.push_back(mixed);
        }
        return index;
    }

    const Subdivision& rule_;
    FileChunk& chunk_;
    uint32_t firstMidpoint_;
    formats::Numbering<std::array<uint32_t, 2>> edges_;
};

Subdivision::Subdivision(std::span<const glm::dvec3> positions, std::span<const uint32_t> indices,
                         const glm::dvec3& axisScale)
    : axisScale_(axisScale) {
    geo::Box extent;
    for (const uint32_t vertex : indices) extent.include(positions[vertex] * axisScale);
    // Much shorter edges would have no midpoint that doubles can hold.
    const double shortest = 1e-12 * (glm::length(extent.min) + glm::length(extent.max)) + 1e-30;
    maxEdge_ = std::max(glm::length(extent.size()) / edgesPerExtent, shortest);
    while (!isCheap(positions, indices)) maxEdge_ *= 2;
}

bool Subdivision::isCheap(std::span<const glm::dvec3> positions, std::span<const uint32_t> indices) const {
    const uint64_t allowed = std::max(cheapTriangles, indices.size() / 3 / cheapShareDivisor);
    uint64_t added = 0;
    for (size_t at = 0; at < indices.size() && added <= allowed; at += 3) {
        added += count({positions[indices[at]], positions[indices[at + 1]], positions[indices[at + 2]]}) - 1;
    }
    return added <= allowed;
}

std::optional<size_t> Subdivision::edgeToSplit(const std::array<glm::dvec3, 3>& corners) const {
    std::optional<size_t> edge;
    double longestSquared = maxEdge_ * maxEdge_;
    for (size_t from = 0; from < 3; ++from) {
        const glm::dvec3 step = (corners[(from + 1) % 3] - corners[from]) * axisScale_;
        if (glm::dot(step, step) <= longestSquared) continue;
        longestSquared = glm::dot(step, step);
        edge = from;
    }
    return edge;
}

uint64_t Subdivision::count(const std::array<glm::dvec3, 3>& corners) const {
    const std::optional<size_t> edge = edgeToSplit(corners);
    if (!edge) return 1;
    const glm::dvec3& from = corners[*edge];
    const glm::dvec3& to = corners[(*edge + 1) % 3];
    const glm::dvec3& apex = corners[(*edge + 2) % 3];
    const glm::dvec3 middle = (from + to) / 2.0;
    return count({from, middle, apex}) + count({middle, to, apex});
}

void Subdivision::apply(FileChunk& chunk) const {
    const std::vector<uint32_t> whole = std::exchange(chunk.attributes.indices, {});
    chunk.attributes.indices.reserve(whole.size());
    Splitter splitter(*this, chunk);
    for (formats::MeshPart& part : chunk.attributes.parts) {
        const uint32_t first = std::exchange(part.firstIndex, static_cast<uint32_t>(chunk.attributes.indices.size()));
        for (uint32_t at = first; at < first + part.indexCount; at += 3) {
            splitter.add({whole[at], whole[at + 1], whole[at + 2]});
        }
        part.indexCount = static_cast<uint32_t>(chunk.attributes.indices.size()) - part.firstIndex;
    }
}

}  // namespace geodrape::models
