#include "models/cloud/cloud_tally.hpp"

#include <algorithm>

#include "models/cloud/point_attributes.hpp"
#include "models/trimmed_bounds.hpp"

namespace geodrape::models {
namespace {

constexpr size_t largestTallySample = 131072;
/// The colour of files that have none, in a cloud where other files do.
constexpr std::array<uint8_t, 3> neutralGrey{190, 190, 190};

uint64_t sampleHashOf(uint64_t place) {
    place *= 0x9E3779B97F4A7C15;
    return (place ^ place >> 32U) * 0xD6E8FEB86659FD93 >> 1U;
}

struct RunTotals {
    geo::Box extent;
    /// Relative to the run's first point, to keep precision.
    glm::dvec3 sum{0};
    uint16_t colourBits = 0;
    uint16_t intensityBits = 0;
    uint32_t withheld = 0;
    std::array<uint32_t, 256> classCounts{};
};

RunTotals totalsOf(std::span<const formats::FilePoint> points) {
    RunTotals totals;
    const glm::dvec3 first = points[0].position;
    for (const formats::FilePoint& point : points) {
        totals.extent.include(point.position);
        totals.sum += point.position - first;
        totals.colourBits |= static_cast<uint16_t>(point.colour[0] | point.colour[1] | point.colour[2]);
        totals.intensityBits |= point.intensity;
        totals.withheld += point.withheld ? 1 : 0;
        ++totals.classCounts[point.classification];
    }
    return totals;
}

std::string formatOf(const std::vector<formats::CloudHeader>& headers) {
    if (headers.empty()) return {};
    const std::string& first = headers[0].format;
    if (headers.size() == 1) return first;
    const bool alike =
        std::ranges::all_of(headers, [&](const formats::CloudHeader& header) { return header.format == first; });
    return std::to_string(headers.size()) + " files of " + (alike ? first : "several formats");
}

/// The range without the lowest and the highest half per cent, unless that leaves no range.
std::array<uint16_t, 2> rangeOf(std::vector<uint16_t> values) {
    if (values.empty()) return {0, 0};
    std::ranges::sort(values);
    const size_t outliers = values.size() / 200;
    const std::array range{values[outliers], values[values.size() - 1 - outliers]};
    return range[0] < range[1] ? range : std::array{values.front(), values.back()};
}

}  // namespace

CloudTally::CloudTally(std::vector<formats::CloudHeader> headers)
    : headers_(std::move(headers)), files_(headers_.size()) {
    facts_.format = formatOf(headers_);
}

bool CloudTally::add(const PointRun& run) {
    if (run.points.empty()) return false;
    const RunTotals totals = totalsOf(run.points);
    std::vector<Sampled> drawn;
    const uint64_t threshold = threshold_;
    for (size_t i = 0; i < run.points.size(); ++i) {
        const uint64_t hash = sampleHashOf(run.key * PointRun::longest + i);
        if (hash <= threshold) drawn.push_back({hash, run.file, run.points[i]});
    }

    const formats::CloudHeader& header = headers_[run.file];
    const std::scoped_lock lock(mutex_);
    facts_.count += run.points.size();
    facts_.extent.include(totals.extent);
    facts_.withheldCount += totals.withheld;
    facts_.hasColour |= header.hasColour && totals.colourBits != 0;
    facts_.hasIntensity |= header.hasIntensity && totals.intensityBits != 0;
    for (size_t i = 0; header.hasClasses && i < totals.classCounts.size(); ++i)
        facts_.classCounts[i] += totals.classCounts[i];
    for (int axis = 0; axis < 3; ++axis) {
        sum_[axis] += static_cast<long double>(run.points[0].position[axis]) * run.points.size() + totals.sum[axis];
    }
    files_[run.file].count += run.points.size();
    files_[run.file].colourBits |= totals.colourBits;

    std::ranges::copy_if(drawn, std::back_inserter(sample_),
                         [this](const Sampled& each) { return each.hash <= threshold_; });
    while (sample_.size() > largestTallySample) {
        threshold_ = threshold_ / 2;
        std::erase_if(sample_, [this](const Sampled& each) { return each.hash > threshold_; });
    }
    return totals.colourBits > 255;
}

CloudTally::Snapshot CloudTally::snapshot(const glm::dvec3& axisScale) const {
    std::unique_lock lock(mutex_);
    Snapshot snapshot{.facts = facts_};
    ModelFacts& facts = snapshot.facts;
    for (int axis = 0; axis < 3 && facts.count > 0; ++axis)
        facts.mean[axis] = static_cast<double>(sum_[axis] / facts.count);
    std::vector<Sampled> sample = sample_;
    const std::vector<FileTotals> files = files_;
    lock.unlock();

    std::ranges::sort(sample, {}, &Sampled::hash);
    std::vector<glm::dvec3> positions;
    std::vector<uint16_t> intensities;
    for (const Sampled& each : sample) {
        const uint16_t colourBits = files[each.file].colourBits;
        PointAttributes attributes = attributesOf(each.point, colourBits > 255);
        if (facts.hasColour && colourBits == 0) attributes.colour = neutralGrey;
        snapshot.sample.push_back({toTreeUnits(each.point.position, axisScale), attributes});
        positions.push_back(each.point.position);
        if (headers_[each.file].hasIntensity) intensities.push_back(each.point.intensity);
    }
    facts.trimmedBounds = trimmedBoundsOf(positions, facts.extent);
    facts.intensityRange = rangeOf(std::move(intensities));
    return snapshot;
}

uint64_t CloudTally::countOf(size_t file) const {
    const std::scoped_lock lock(mutex_);
    return files_[file].count;
}

std::optional<std::array<uint8_t, 3>> CloudTally::colourOverride(size_t file) const {
    const std::scoped_lock lock(mutex_);
    // Among sixteen-bit colours, those under 256 are black.
    if (files_[file].colourBits > 255) return std::array<uint8_t, 3>{};
    if (facts_.hasColour && files_[file].colourBits == 0) return neutralGrey;
    return std::nullopt;
}

}  // namespace geodrape::models
