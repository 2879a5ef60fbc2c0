#include "models/cloud/cloud_format.hpp"

#include <xxhash.h>

#include <algorithm>
#include <cmath>

#include "models/cloud/cloud_packet.hpp"
#include "models/cloud/cloud_spacing.hpp"

namespace geodrape::models {
namespace {

constexpr std::string_view indexMagic = "geodrapeTREE";
constexpr size_t headerBytes = indexMagic.size() + sizeof cloudIndexVersion;
constexpr uint32_t largestSummaryBytes = 64U << 20U;
/// A node's id is its offset, and then its size in this many bits.
constexpr unsigned sizeBits = 20;

uint64_t offsetOf(const TreeNode& node) {
    return node.id >> sizeBits;
}

uint64_t sizeOf(const TreeNode& node) {
    return node.id & ((1U << sizeBits) - 1);
}

void requireIntact(bool holds) {
    if (!holds) throw DamagedIndex();
}

bool finite(const glm::dvec3& point) {
    return std::isfinite(point.x) && std::isfinite(point.y) && std::isfinite(point.z);
}

/// A record's content, without its checksum.
Bytes readRecord(const ByteSource& index, uint64_t offset, uint64_t size) {
    requireIntact(size >= sizeof(uint64_t) && offset <= index.size() && size <= index.size() - offset);
    Bytes record = index.read(offset, size);
    const size_t content = size - sizeof(uint64_t);
    requireIntact(loadLittle<uint64_t>(record.data() + content) == XXH3_64bits(record.data(), content));
    record.resize(content);
    return record;
}

geo::Box takeBox(IndexCursor& in) {
    const auto box = in.value<geo::Box>();
    requireIntact(finite(box.min) && finite(box.max) && glm::min(box.min, box.max) == box.min);
    return box;
}

double takeLength(IndexCursor& in) {
    const auto length = in.value<double>();
    requireIntact(std::isfinite(length) && length >= 0);
    return length;
}

void putNodes(Bytes& out, std::span<const TreeNode> nodes) {
    putValue(out, static_cast<uint32_t>(nodes.size()));
    for (const TreeNode& node : nodes) {
        putValue(out, node.id);
        putValue(out, node.bounds);
        putValue(out, node.error);
        putValue(out, node.weight);
    }
}

/// Nodes must lie before the record that lists them, which rules out a cycle.
std::vector<TreeNode> takeNodes(IndexCursor& in, uint64_t listOffset) {
    std::vector<TreeNode> nodes;
    for (auto count = in.value<uint32_t>(); count > 0; --count) {
        const TreeNode node{in.value<uint64_t>(), takeBox(in), takeLength(in), in.value<uint32_t>()};
        requireIntact(offsetOf(node) < listOffset && node.weight <= mostNodePoints);
        nodes.push_back(node);
    }
    return nodes;
}

void putFacts(Bytes& out, const ModelFacts& facts) {
    putText(out, facts.format);
    putValue(out, facts.count);
    putValue(out, facts.extent);
    putValue(out, facts.trimmedBounds);
    putValue(out, facts.mean);
    putValue(out, facts.hasColour);
    putValue(out, facts.hasIntensity);
    putValue(out, facts.intensityRange);
    putValue(out, facts.classCounts);
    putValue(out, facts.withheldCount);
    putValue(out, static_cast<uint32_t>(facts.warnings.size()));
    for (const std::string& warning : facts.warnings) putText(out, warning);
}

ModelFacts takeFacts(IndexCursor& in) {
    ModelFacts facts;
    facts.format = in.text();
    facts.count = in.value<uint64_t>();
    facts.extent = takeBox(in);
    facts.trimmedBounds = takeBox(in);
    facts.mean = in.value<glm::dvec3>();
    facts.hasColour = in.value<uint8_t>() != 0;
    facts.hasIntensity = in.value<uint8_t>() != 0;
    facts.intensityRange = in.value<decltype(facts.intensityRange)>();
    facts.classCounts = in.value<decltype(facts.classCounts)>();
    facts.withheldCount = in.value<uint64_t>();
    for (auto count = in.value<uint32_t>(); count > 0; --count) facts.warnings.push_back(in.text());
    return facts;
}

class IndexTree final : public ChunkTree {
public:
    IndexTree(std::shared_ptr<const ByteSource> index, const IndexSummary& summary, std::function<void()> onDamage)
        : index_(std::move(index)),
          axisScale_(summary.axisScale),
          typicalSpacing_(summary.typicalSpacing),
          roots_(inFileUnits(summary.roots)),
          onDamage_(std::move(onDamage)) {}

    ModelKind kind() const override { return ModelKind::Cloud; }
    glm::dvec3 axisScale() const override { return axisScale_; }
    std::vector<TreeNode> roots() const override { return roots_; }

    LoadedNode load(const TreeNode& node) const override {
        LoadedNode loaded = readChecked(node, true);
        measureSpacing(loaded.chunk, axisScale_, loaded.children.empty() ? typicalSpacing_ : node.error);
        return loaded;
    }

    LoadedNode loadForAnalysis(const TreeNode& node) const override { return readChecked(node, false); }

private:
    LoadedNode readChecked(const TreeNode& node, bool withInnerPoints) const {
        try {
            return read(node, withInnerPoints);
        } catch (const DamagedIndex& damage) {
            if (onDamage_) onDamage_();
            throw InputError(index_->name(), std::string(damage.what()) + "; open the cloud again to build a new one");
        }
    }

    std::vector<TreeNode> inFileUnits(std::vector<TreeNode> nodes) const {
        for (TreeNode& node : nodes) node.bounds = {node.bounds.min / axisScale_, node.bounds.max / axisScale_};
        return nodes;
    }

    LoadedNode read(const TreeNode& node, bool withInnerPoints) const {
        const Bytes record = readRecord(*index_, offsetOf(node), sizeOf(node));
        IndexCursor in(record);
        LoadedNode loaded{.children = inFileUnits(takeNodes(in, offsetOf(node)))};
        if (!loaded.children.empty() && !withInnerPoints) return loaded;
        std::vector<CloudPoint> points;
        unpackPoints(in, node.weight, points);

        FileChunk& chunk = loaded.chunk;
        chunk.positions.reserve(points.size());
        chunk.attributes.points.reserve(points.size());
        for (const CloudPoint& point : points) {
            requireIntact(finite(point.position));
            // Quantisation may have moved a point just outside the node's bounds.
            chunk.positions.push_back(glm::clamp(point.position / axisScale_, node.bounds.min, node.bounds.max));
            chunk.attributes.points.push_back(point.attributes);
        }
        return loaded;
    }

    std::shared_ptr<const ByteSource> index_;
    glm::dvec3 axisScale_;
    double typicalSpacing_;
    std::vector<TreeNode> roots_;
    std::function<void()> onDamage_;
};

}  // namespace

uint64_t nodeIdOf(uint64_t offset, size_t recordBytes) {
    return offset << sizeBits | recordBytes;
}

void sealRecord(Bytes& record) {
    putValue<uint64_t>(record, XXH3_64bits(record.data(), record.size()));
}

void writeIndexHeader(CloudStore& store) {
    Bytes header(indexMagic.begin(), indexMagic.end());
    putValue(header, cloudIndexVersion);
    store.append(header);
}

uint64_t writeIndexNode(CloudStore& store, std::span<const CloudPoint> points, std::span<const TreeNode> children) {
    Bytes record;
    record.reserve(16 * points.size() + 1024);
    putNodes(record, children);
    packPoints(points, boundsOf(points), record);
    sealRecord(record);
    return nodeIdOf(store.append(record), record.size());
}

void writeIndexSummary(CloudStore& store, const IndexSummary& summary) {
    Bytes record;
    putValue(record, summary.signature);
    putValue(record, summary.axisScale);
    putValue(record, summary.typicalSpacing);
    putFacts(record, summary.facts);
    putNodes(record, summary.roots);
    sealRecord(record);
    putValue(record, static_cast<uint32_t>(record.size()));
    store.append(record);
}

IndexSummary readIndexSummary(const ByteSource& index) {
    requireIntact(index.size() >= headerBytes + sizeof(uint32_t));
    const Bytes header = index.read(0, headerBytes);
    requireIntact(asText(header).starts_with(indexMagic) &&
                  loadLittle<uint32_t>(&header[indexMagic.size()]) == cloudIndexVersion);
    const uint64_t end = index.size() - sizeof(uint32_t);
    const auto size = loadLittle<uint32_t>(index.read(end, sizeof(uint32_t)).data());
    requireIntact(size <= end && size <= largestSummaryBytes);

    const Bytes record = readRecord(index, end - size, size);
    IndexCursor in(record);
    IndexSummary summary{in.value<uint64_t>(), in.value<glm::dvec3>(), takeLength(in), takeFacts(in),
                         takeNodes(in, end - size)};
    requireIntact(finite(summary.axisScale) &&
                  std::min({summary.axisScale.x, summary.axisScale.y, summary.axisScale.z}) > 0);
    return summary;
}

std::shared_ptr<const ChunkTree> openIndexTree(std::shared_ptr<const ByteSource> index, const IndexSummary& summary,
                                               std::function<void()> onDamage) {
    return std::make_shared<IndexTree>(std::move(index), summary, std::move(onDamage));
}

}  // namespace geodrape::models
