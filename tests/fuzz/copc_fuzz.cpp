// module: models
#include <fmt/format.h>

#include "fuzz/seeds.hpp"
#include "models/cloud/copc_tree.hpp"
#include "support/laz_writer.hpp"

using namespace geodrape;
using namespace geodrape::formats;
using namespace geodrape::models;
using namespace geodrape::test;

namespace {

void requireSound(const TreeNode& node) {
    const glm::dvec3 size = node.bounds.size();
    if (node.bounds.empty() || !std::isfinite(size.x + size.y + size.z + node.error)) std::abort();
}

void loadSomeNodes(const ChunkTree& tree) {
    std::vector<TreeNode> waiting = tree.roots();
    for (int loads = 0; loads < 40 && !waiting.empty(); ++loads) {
        const TreeNode node = waiting.back();
        waiting.pop_back();
        requireSound(node);
        const LoadedNode loaded = tree.load(node);
        if (loaded.chunk.positions.size() != loaded.chunk.attributes.points.size()) std::abort();
        waiting.insert(waiting.end(), loaded.children.begin(), loaded.children.end());
    }
}

}  // namespace

extern "C" int LLVMFuzzerInitialize(int* /*count*/, char*** /*arguments*/) {
    Random random(1);
    for (unsigned format = 6; format <= 8; ++format) {
        // The last has more nodes than are read on opening.
        std::vector<FilePoint> points(format == 8 ? 140 : 30);
        for (FilePoint& point : points) point.position = {random.logBetween(1, 99), random.between(0, 9), 5};
        const CopcOptions options{.nodePoints = format == 8 ? 1U : 6U, .pageLevels = format - 5};
        writeSeed(fmt::format("{}.copc.laz", format), writeCopc(points, {.format = format}, options));
    }
    return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
    try {
        const auto source = openBuffer("fuzz.copc.laz", Bytes(data, data + size));
        if (isCopc(*source)) loadSomeNodes(*openCopc(source, glm::dvec3(1)).tree);
    } catch (const InputError&) {
        return 0;
    }
    return 0;
}
