#include "models/cloud/copc_summary.hpp"

#include <algorithm>
#include <cmath>

#include "base/error.hpp"
#include "models/cloud/cloud_tally.hpp"
#include "models/trimmed_bounds.hpp"

namespace geodrape::models {
namespace {

/// Whole levels are read until there are fewestSummaryPoints, then more while the total stays within cheapPoints.
constexpr uint64_t fewestSummaryPoints = 10'000;
constexpr uint64_t cheapPoints = 250'000;
constexpr size_t mostSummaryNodes = 128;

struct TopLevels {
    std::vector<uint32_t> indices;
    std::vector<formats::CopcNode> nodes;
    /// Whether these levels are the whole octree.
    bool complete = false;
};

TopLevels chooseTopLevels(const formats::CopcFile& file) {
    TopLevels top;
    uint64_t points = 0;
    std::vector<uint32_t> level{formats::CopcNode::root};
    while (!level.empty() && top.nodes.size() + level.size() <= mostSummaryNodes) {
        const bool needed = points < fewestSummaryPoints;
        std::vector<formats::CopcNode> nodes;
        for (const uint32_t index : level) {
            nodes.push_back(needed ? file.node(index) : file.peek(index));
            points += nodes.back().points;
            const uint64_t allowed = needed ? formats::CopcFile::maxNodePoints : cheapPoints;
            if (nodes.back().awaitsPage || (points > allowed && index != formats::CopcNode::root)) return top;
        }
        top.indices.insert(top.indices.end(), level.begin(), level.end());
        top.nodes.insert(top.nodes.end(), nodes.begin(), nodes.end());
        level.clear();
        for (const formats::CopcNode& node : nodes) {
            std::ranges::remove_copy(node.children, std::back_inserter(level), formats::CopcNode::root);
        }
    }
    top.complete = level.empty();
    return top;
}

/// Takes the count and the extent from the header where the sample bears them out, and scales the other counts up.
void extrapolate(const formats::CopcFile& file, const CloudTally::Snapshot& sample, CopcSummary& summary) {
    ModelFacts& facts = summary.facts;
    const formats::LasFile& las = file.las();
    facts.estimated = true;
    facts.count = std::max(facts.count, las.claimedPoints);
    const double factor = static_cast<double>(facts.count) / static_cast<double>(sample.facts.count);
    const auto scaleUp = [factor](uint64_t& count) {
        count = static_cast<uint64_t>(std::min(std::round(static_cast<double>(count) * factor), 0x1p63));
    };
    std::ranges::for_each(facts.classCounts, scaleUp);
    scaleUp(facts.withheldCount);

    const geo::Box cube = file.cellOf({});
    summary.bounds.include(cube);
    if (!las.headerBoundsContain(facts.extent)) return;
    facts.extent.include(glm::clamp(las.claimedBounds.min, cube.min, cube.max));
    facts.extent.include(glm::clamp(las.claimedBounds.max, cube.min, cube.max));
    summary.bounds = facts.extent;
    std::vector<glm::dvec3> positions;
    positions.reserve(sample.sample.size());
    for (const CloudPoint& point : sample.sample) positions.push_back(point.position);
    facts.trimmedBounds = trimmedBoundsOf(positions, facts.extent);
}

}  // namespace

CopcSummary summariseCopc(const formats::CopcFile& file) {
    const formats::LasFile& las = file.las();
    const TopLevels top = chooseTopLevels(file);
    std::vector<std::vector<formats::FilePoint>> points = file.readPoints(top.nodes);

    CopcSummary summary;
    CloudTally tally({las.cloudHeader(las.claimedPoints)});
    uint64_t runKey = 0;
    for (size_t i = 0; i < points.size(); ++i) {
        for (std::span<const formats::FilePoint> rest = points[i]; !rest.empty();) {
            const PointRun run{.key = runKey++, .points = rest.first(std::min(rest.size(), PointRun::longest))};
            summary.sixteenBitColour |= tally.add(run);
            rest = rest.subspan(run.points.size());
        }
        summary.topPoints.emplace(top.indices[i], std::move(points[i]));
    }
    const CloudTally::Snapshot sample = tally.snapshot(glm::dvec3(1));
    if (sample.facts.count == 0) {
        throw InputError(las.source->name(), top.complete ? "it holds no points" : "the top of its octree is empty");
    }
    summary.facts = sample.facts;
    summary.bounds = sample.facts.extent;
    if (!top.complete) extrapolate(file, sample, summary);
    summary.facts.warnings = las.warningsAfterReading(summary.facts.count, sample.facts.extent);
    return summary;
}

}  // namespace geodrape::models
