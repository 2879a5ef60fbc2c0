#include "models/stream/even_sample.hpp"

#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>
#include <queue>

namespace geodrape::models {
namespace {

constexpr size_t mostNodes = 64;

std::vector<FileChunk> loadTop(const ChunkTree& tree, size_t weightWanted) {
    const auto isFiner = [](const TreeNode& first, const TreeNode& second) { return first.error < second.error; };
    std::priority_queue<TreeNode, std::vector<TreeNode>, decltype(isFiner)> waiting(isFiner, tree.roots());
    size_t weight = 0;
    for (const TreeNode& root : tree.roots()) weight += root.weight;
    std::vector<FileChunk> chunks;
    while (!waiting.empty()) {
        const TreeNode node = waiting.top();
        waiting.pop();
        LoadedNode loaded = tree.load(node);
        if (loaded.children.empty() || weight >= weightWanted || chunks.size() + waiting.size() >= mostNodes) {
            chunks.push_back(std::move(loaded.chunk));
            continue;
        }
        weight -= node.weight;
        for (const TreeNode& child : loaded.children) {
            weight += child.weight;
            waiting.push(child);
        }
    }
    return chunks;
}

template <class Visitor>
void forEachTriangle(std::span<const FileChunk> chunks, const Visitor& visit) {
    for (const FileChunk& chunk : chunks) {
        const std::vector<uint32_t>& indices = chunk.attributes.indices;
        for (size_t i = 0; i + 2 < indices.size(); i += 3) {
            const glm::dvec3& corner = chunk.positions[indices[i]];
            const glm::dvec3 first = chunk.positions[indices[i + 1]] - corner;
            const glm::dvec3 second = chunk.positions[indices[i + 2]] - corner;
            if (const double area = glm::length(glm::cross(first, second)); area > 0)
                visit(corner, first, second, area);
        }
    }
}

std::vector<glm::dvec3> sampleTriangles(std::span<const FileChunk> chunks, size_t count) {
    double total = 0;
    forEachTriangle(chunks, [&](auto&, auto&, auto&, double area) { total += area; });
    // The R2 low-discrepancy sequence (Roberts, 2018), which fills a square evenly.
    const glm::dvec2 step(0.7548776662466927, 0.5698402909980532);
    std::vector<glm::dvec3> points;
    double owed = 0;
    forEachTriangle(chunks,
                    [&](const glm::dvec3& corner, const glm::dvec3& first, const glm::dvec3& second, double area) {
                        owed += area / total * static_cast<double>(count);
                        while (static_cast<double>(points.size()) < owed) {
                            glm::dvec2 share = glm::fract(step * static_cast<double>(points.size() + 1));
                            if (share.x + share.y > 1) share = 1.0 - share;
                            points.push_back(corner + first * share.x + second * share.y);
                        }
                    });
    return points;
}

std::vector<glm::dvec3> samplePoints(std::span<const FileChunk> chunks, size_t count) {
    size_t total = 0;
    for (const FileChunk& chunk : chunks) total += chunk.positions.size();
    std::vector<glm::dvec3> points;
    for (const FileChunk& chunk : chunks) {
        for (size_t i = 0; i < chunk.positions.size(); i += total / count + 1) {
            if (!chunk.attributes.points[i].isNoise() && std::isfinite(chunk.positions[i].x))
                points.push_back(chunk.positions[i]);
        }
    }
    return points;
}

}  // namespace

std::vector<glm::dvec3> sampleEvenly(const ChunkTree& tree, const Projection& projection, size_t count) {
    std::vector<FileChunk> chunks = loadTop(tree, count);
    for (FileChunk& chunk : chunks) projection.apply(chunk.positions);
    return tree.kind() == ModelKind::Mesh ? sampleTriangles(chunks, count) : samplePoints(chunks, count);
}

}  // namespace geodrape::models
