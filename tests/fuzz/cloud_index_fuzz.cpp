// module: models
#include <cmath>
#include <cstdlib>

#include "models/cloud/cloud_format.hpp"
#include "seeds.hpp"

using namespace geodrape;
using namespace geodrape::geo;
using namespace geodrape::models;

namespace {

std::shared_ptr<const ByteSource> sealed(Bytes before, ByteSpan content) {
    Bytes record(content.begin(), content.end());
    sealRecord(record);
    before.insert(before.end(), record.begin(), record.end());
    putValue(before, static_cast<uint32_t>(record.size()));
    return openBuffer("fuzz.index", std::move(before));
}

void readAsSummary(ByteSpan content) {
    const auto header = makeMemoryStore(UINT64_MAX);
    writeIndexHeader(*header);
    const auto index = sealed(header->readAll(), content);
    const auto tree = openIndexTree(index, readIndexSummary(*index));
    for (const TreeNode& root : tree->roots()) tree->load(root);
}

void readAsNode(ByteSpan content) {
    constexpr size_t offset = 64;
    const TreeNode node{
        nodeIdOf(offset, content.size() + sizeof(uint64_t)), {glm::dvec3(-1e9), glm::dvec3(1e9)}, 1, 2000};
    const FileChunk chunk = openIndexTree(sealed(Bytes(offset), content), {})->load(node).chunk;
    if (chunk.positions.size() != chunk.attributes.points.size() || !std::isfinite(chunk.spacing)) std::abort();
}

/// Saves what `write` puts into a store as a seed, without its last `endBytes` bytes.
void writeSeed(const std::string& name, const std::function<void(CloudStore&)>& write, size_t endBytes) {
    const auto store = makeMemoryStore(UINT64_MAX);
    write(*store);
    test::writeSeed(name, store->read(0, store->size() - endBytes));
}

}  // namespace

extern "C" int LLVMFuzzerInitialize(int* /*count*/, char*** /*arguments*/) {
    std::vector<CloudPoint> points(100);
    for (uint8_t i = 0; i < 100; ++i) points[i] = {glm::ivec3(i % 10, i / 10, i % 3), {.classification = i}};
    const Box box = boundsOf(points);
    const std::vector<TreeNode> nodes{{nodeIdOf(0, 16), box, 1, 100}};
    const IndexSummary summary{.facts = {.extent = box, .trimmedBounds = box, .warnings = {"A warning."}},
                               .roots = nodes};
    writeSeed("node", [&](CloudStore& store) { writeIndexNode(store, points, nodes); }, sizeof(uint64_t));
    writeSeed(
        "summary", [&](CloudStore& store) { writeIndexSummary(store, summary); }, sizeof(uint64_t) + sizeof(uint32_t));
    writeSeed("header", writeIndexHeader, 0);
    return 0;
}

/// The input is given a valid checksum, so that it reaches the parsers behind the check.
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
    const auto readAsFile = [](ByteSpan file) {
        readIndexSummary(*openBuffer("fuzz.index", {file.begin(), file.end()}));
    };
    for (const auto read : {+readAsFile, readAsSummary, readAsNode}) {
        try {
            read({data, size});
        } catch (const DamagedIndex&) {
            continue;
        } catch (const InputError&) {
            continue;
        }
    }
    return 0;
}
