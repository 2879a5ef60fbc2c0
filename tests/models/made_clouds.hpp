#pragma once

#include <atomic>
#include <cmath>
#include <cstring>
#include <vector>

#include "models/cloud/cloud_index.hpp"
#include "support/random.hpp"
#include "support/scratch_folder.hpp"

namespace geodrape::test {

constexpr glm::dvec3 utmCorner(601'234.5, 5'339'876.25, 500);

/// Rolling ground in scan lines, each point shaken within its cell.
inline std::vector<formats::FilePoint> groundPoints(int rows, double step, uint64_t seed,
                                                    const glm::dvec3& corner = utmCorner) {
    Random random(seed);
    std::vector<formats::FilePoint> points;
    for (int row = 0; row < rows; ++row) {
        for (int column = 0; column < rows; ++column) {
            const double x = (column + random.between(0, 1)) * step;
            const double y = (row + random.between(0, 1)) * step;
            points.push_back({.position = corner + glm::dvec3(x, y, 4 * step * std::sin(x / step / 30))});
        }
    }
    return points;
}

/// Reads a file that is nothing but FilePoints. Bytes left over are a warning.
class RawReader final : public formats::CloudReader {
public:
    static constexpr size_t blockPoints = 500;

    RawReader(std::shared_ptr<const ByteSource> source, std::atomic<size_t>& blocksRead)
        : source_(std::move(source)),
          header_{"raw", source_->size() / sizeof(formats::FilePoint), true, true, true},
          blocksRead_(blocksRead) {}

    const formats::CloudHeader& header() const override { return header_; }
    size_t blockCount() const override { return (header_.expectedPoints + blockPoints - 1) / blockPoints; }
    void readBlock(size_t block, std::vector<formats::FilePoint>& points) const override {
        ++blocksRead_;
        points.resize(std::min<size_t>(blockPoints, header_.expectedPoints - block * blockPoints));
        source_->readInto(block * blockPoints * sizeof(formats::FilePoint),
                          {reinterpret_cast<uint8_t*>(points.data()), points.size() * sizeof(formats::FilePoint)});
    }
    std::vector<std::string> warnings() const override {
        if (source_->size() % sizeof(formats::FilePoint) == 0) return {};
        return {"The last point is cut off."};
    }

private:
    std::shared_ptr<const ByteSource> source_;
    formats::CloudHeader header_;
    std::atomic<size_t>& blocksRead_;
};

/// Raw files and a cache, with sizes that give a small cloud a deep tree on disk.
struct CloudRig {
    ScratchFolder folder;
    std::atomic<size_t> blocksRead = 0;
    models::CloudInput input{
        .openReader = [this](auto source) { return std::make_unique<RawReader>(source, blocksRead); }};
    models::IndexOptions options{.cacheDir = folder.path("cache"),
                                 .sizes = {.node = 400, .bucket = 3000, .smallCloud = 0}};
    Progress progress;

    std::string write(const std::string& name, const std::vector<formats::FilePoint>& points,
                      std::string_view tail = "") const {
        std::string content(reinterpret_cast<const char*>(points.data()), points.size() * sizeof(formats::FilePoint));
        return folder.write(name, content.append(tail));
    }
    void add(const std::string& name, const std::vector<formats::FilePoint>& points, std::string_view tail = "") {
        input.files.push_back(write(name, points, tail));
    }
    models::IndexedCloud index() { return models::indexCloud(input, options, progress); }
};

/// Depth first, parents before their children.
inline void walkTree(const models::ChunkTree& tree, const std::vector<models::TreeNode>& nodes,
                     const std::function<void(const models::TreeNode&, const models::LoadedNode&)>& visit) {
    for (const models::TreeNode& node : nodes) {
        const models::LoadedNode loaded = tree.load(node);
        visit(node, loaded);
        walkTree(tree, loaded.children, visit);
    }
}

inline models::FileChunk leafPoints(const models::ChunkTree& tree) {
    models::FileChunk all;
    walkTree(tree, tree.roots(), [&](const models::TreeNode&, const models::LoadedNode& loaded) {
        if (!loaded.children.empty()) return;
        const models::FileChunk& leaf = loaded.chunk;
        all.positions.insert(all.positions.end(), leaf.positions.begin(), leaf.positions.end());
        all.attributes.points.insert(all.attributes.points.end(), leaf.attributes.points.begin(),
                                     leaf.attributes.points.end());
    });
    return all;
}

}  // namespace geodrape::test
