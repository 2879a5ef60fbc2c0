#include "formats/las/copc_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/error.hpp"
#include "formats/las/laz_decoder.hpp"

namespace geodrape::formats {
namespace {

constexpr int maxLevel = 31;
constexpr size_t maxNodes = 2'000'000;
/// Reading across a gap of this size is quicker than a second request.
constexpr uint64_t maxBridgedBytes = uint64_t{64} << 10U;

/// The start of the "copc" record, as stored.
struct CopcInfo {
    glm::dvec3 centre;
    double halfSize;
    double spacing;
    uint64_t rootPageStart;
    uint64_t rootPageBytes;
};
static_assert(sizeof(CopcInfo) == 56);

/// One entry of a hierarchy page, as stored.
struct HierarchyEntry {
    static constexpr int32_t onOtherPage = -1;

    int32_t level;
    glm::uvec3 cell;
    uint64_t start;
    uint32_t bytes;
    int32_t points;
};
static_assert(sizeof(HierarchyEntry) == 32);

[[noreturn]] void refuse(const LasFile& las, std::string_view cause) {
    throw InputError(las.source->name(), cause);
}

bool isUnder(const HierarchyEntry& entry, const CopcNode& top) {
    const auto level = static_cast<unsigned>(entry.level);
    return level <= maxLevel && level >= top.level && (entry.cell >> (level - top.level)) == top.cell;
}

std::vector<FilePoint> decodeNode(const LasFile& las, const LazSetup& setup, const SourceRange& bytes, uint32_t count) {
    if (count > CopcFile::maxNodePoints) {
        refuse(las, fmt::format("a node of its octree has more than {} points", CopcFile::maxNodePoints));
    }
    constexpr size_t batch = 65'536;
    const std::unique_ptr<LazDecoder> decoder = openLayeredChunk(setup, bytes);
    std::vector<FilePoint> points;
    for (size_t done = 0; done < count && points.size() == done; done += batch) {
        decoder->decode(std::min(batch, count - done), points);
    }
    if (points.size() < count || !decoder->isExhausted()) refuse(las, "a node of its octree is cut off or damaged");
    return points;
}

}  // namespace

bool CopcFile::hasValidInfo(const ByteSource& source) {
    // The "copc" record has a fixed place, straight after a LAS 1.4 header.
    constexpr size_t ownerAt = 377;
    constexpr size_t infoAt = 429;
    if (source.size() < infoAt + sizeof(CopcInfo)) return false;
    const Bytes start = source.read(0, infoAt + sizeof(CopcInfo));
    if (!asText(start).starts_with("LASF") || !asText(start).substr(ownerAt).starts_with("copc")) return false;

    // A truncated file has lost its hierarchy, and a tool that knows only LAZ moves or drops it. Both still read as
    // LAZ.
    const auto info = loadLittle<CopcInfo>(&start[infoAt]);
    const bool amongRecords = info.rootPageStart < loadLittle<uint32_t>(&start[96]);
    const bool amongExtendedRecords =
        loadLittle<uint32_t>(&start[243]) > 0 && info.rootPageStart > loadLittle<uint64_t>(&start[235]);
    return (amongRecords || amongExtendedRecords) && info.rootPageStart >= start.size() &&
           info.rootPageBytes <= source.size() && info.rootPageStart <= source.size() - info.rootPageBytes;
}

CopcFile::CopcFile(std::shared_ptr<const ByteSource> source) : las_(readLasFile(std::move(source))) {
    if (las_.copcRecord.size() < sizeof(CopcInfo) || !las_.layout.extended()) refuse(las_, "it is not a COPC file");
    setup_ = readLazSetup(las_);
    const auto info = loadLittle<CopcInfo>(las_.copcRecord.data());
    const glm::dvec3 reach = glm::abs(info.centre) + info.halfSize;
    if (!(info.halfSize >= 0 && reach.x + reach.y + reach.z < RecordLayout::maxCoordinate)) {
        refuse(las_, "the bounds of its octree are not usable numbers");
    }
    cube_ = {info.centre - info.halfSize, info.centre + info.halfSize};
    constexpr double usualStepsAcross = 128;
    const double side = 2 * info.halfSize;
    rootSpacing_ = info.spacing > side / 65'536 && info.spacing <= side ? info.spacing : side / usualStepsAcross;
    nodes_.push_back({.start = info.rootPageStart,
                      .bytes = static_cast<uint32_t>(std::min<uint64_t>(info.rootPageBytes, UINT32_MAX)),
                      .awaitsPage = true});
}

geo::Box CopcFile::cellOf(const CopcNode& node) const {
    const glm::dvec3 size = cube_.size() * std::ldexp(1.0, -static_cast<int>(node.level));
    const glm::dvec3 corner = cube_.min + glm::dvec3(node.cell) * size;
    return {corner, corner + size};
}

double CopcFile::spacingAt(unsigned level) const {
    return std::ldexp(rootSpacing_, -static_cast<int>(level));
}

CopcNode CopcFile::peek(uint32_t index) const {
    const std::scoped_lock lock(mutex_);
    return nodes_.at(index);
}

CopcNode CopcFile::node(uint32_t index, const std::stop_token& stop) const {
    const CopcNode known = peek(index);
    if (!known.awaitsPage) return known;
    if (known.bytes > maxNodes * sizeof(HierarchyEntry))
        refuse(las_, fmt::format("its octree has over {} nodes", maxNodes));
    const Bytes page = las_.source->read(known.start, known.bytes, stop);
    const std::scoped_lock lock(mutex_);
    if (nodes_[index].awaitsPage) addPage(index, page);
    return nodes_[index];
}

void CopcFile::checkHierarchy() const {
    uint64_t points = 0;
    for (std::vector<uint32_t> waiting{CopcNode::root}; !waiting.empty();) {
        const CopcNode each = node(waiting.back());
        waiting.pop_back();
        std::ranges::remove_copy(each.children, std::back_inserter(waiting), CopcNode::root);
        if (each.points == 0) continue;
        if (each.start < las_.pointsStart || each.start > las_.pointsEnd || each.bytes > las_.pointsEnd - each.start)
            refuse(las_, "a node of its octree lies outside its points");
        points += each.points;
    }
    if (points != las_.claimedPoints)
        refuse(las_, fmt::format("its octree lists {} points, and its header {}", points, las_.claimedPoints));
}

void CopcFile::addPage(uint32_t top, ByteSpan page) const {
    std::vector<HierarchyEntry> entries;
    for (; page.size() >= sizeof(HierarchyEntry); page = page.subspan(sizeof(HierarchyEntry))) {
        entries.push_back(loadLittle<HierarchyEntry>(page.data()));
    }
    const CopcNode above = nodes_[top];
    const auto fits = [&](const HierarchyEntry& entry) {
        const bool isTop = entry.level == static_cast<int32_t>(above.level);
        return isUnder(entry, above) && entry.points >= (isTop ? 0 : HierarchyEntry::onOtherPage);
    };
    if (!page.empty() || !std::ranges::all_of(entries, fits)) refuse(las_, "the hierarchy of its octree is damaged");

    for (const HierarchyEntry& entry : entries) {
        const uint32_t index = descend(top, static_cast<unsigned>(entry.level), entry.cell);
        CopcNode& node = nodes_[index];
        node.start = entry.start;
        node.bytes = entry.bytes;
        node.points = static_cast<uint32_t>(std::max(entry.points, 0));
        node.awaitsPage = entry.points == HierarchyEntry::onOtherPage;
    }
    nodes_[top].awaitsPage = false;
}

/// Creates any missing nodes on the path, since a page may list nodes in any order and leave out the empty ones.
uint32_t CopcFile::descend(uint32_t from, unsigned level, const glm::uvec3& cell) const {
    uint32_t at = from;
    for (unsigned below = nodes_[from].level + 1; below <= level; ++below) {
        const CopcNode child{.parent = at, .level = below, .cell = cell >> (level - below)};
        if (nodes_[at].children[child.octant()] == CopcNode::root) {
            if (nodes_.size() == maxNodes) refuse(las_, fmt::format("its octree has over {} nodes", maxNodes));
            nodes_[at].children[child.octant()] = static_cast<uint32_t>(nodes_.size());
            nodes_.push_back(child);
        }
        at = nodes_[at].children[child.octant()];
    }
    return at;
}

std::vector<std::vector<FilePoint>> CopcFile::readPoints(std::span<const CopcNode> nodes,
                                                         const std::stop_token& stop) const {
    const SourceRange whole{las_.source, 0, las_.source->size()};
    const auto bytesOf = [&](size_t i) { return whole.part(nodes[i].start, nodes[i].bytes); };
    std::vector<size_t> order(nodes.size());
    std::iota(order.begin(), order.end(), 0);
    std::erase_if(order, [&](size_t i) { return nodes[i].points == 0; });
    std::ranges::sort(order, {}, [&](size_t i) { return nodes[i].start; });

    std::vector<std::vector<FilePoint>> points(nodes.size());
    for (auto next = order.begin(); next != order.end();) {
        const uint64_t start = bytesOf(*next).start;
        uint64_t end = start;
        auto runEnd = next;
        for (; runEnd != order.end() && bytesOf(*runEnd).start <= end + maxBridgedBytes; ++runEnd) {
            end = std::max(end, bytesOf(*runEnd).start + bytesOf(*runEnd).length);
        }
        const SourceRange run = whole.part(start, end - start).buffered(stop);
        for (; next != runEnd; ++next) {
            const CopcNode& node = nodes[*next];
            points[*next] = decodeNode(las_, setup_, run.part(node.start - start, node.bytes), node.points);
        }
    }
    return points;
}

}  // namespace geodrape::formats
