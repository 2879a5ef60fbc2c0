#pragma once

#include <atomic>
#include <mutex>
#include <optional>
#include <vector>

#include "formats/cloud_reader.hpp"
#include "models/cloud/cloud_point.hpp"
#include "models/model_facts.hpp"

namespace geodrape {

/// Some of one file's points.
struct PointRun {
    static constexpr size_t longest = 65536;

    size_t file = 0;
    /// Tells it from every other run, and rises through the files.
    uint64_t key = 0;
    std::span<const FilePoint> points;
};

/// Measures a cloud from its runs, which may come in any order and from many threads, and keeps an even sample.
class CloudTally {
public:
    struct Snapshot {
        /// All but the warnings.
        ModelFacts facts;
        std::vector<CloudPoint> sample;
    };

    /// One header for each file.
    explicit CloudTally(std::vector<CloudHeader> headers);

    /// Returns whether the run's own colours need sixteen bits.
    bool add(const PointRun& run);
    /// Of the points so far. It does not depend on their order.
    Snapshot snapshot(const glm::dvec3& axisScale) const;
    uint64_t countOf(size_t file) const;
    /// The colour of a run whose own colours fitted in eight bits, where the rest of the cloud overrules them.
    std::optional<std::array<uint8_t, 3>> colourOverride(size_t file) const;

private:
    struct FileTotals {
        uint64_t count = 0;
        /// Every channel of every point, or-ed together.
        uint16_t colourBits = 0;
    };
    struct Sampled {
        /// A hash of its place in the files. The sample is the points whose lot is under the cut.
        uint64_t lot;
        size_t file;
        FilePoint point;
    };

    std::vector<CloudHeader> headers_;
    std::atomic<uint64_t> cut_ = UINT64_MAX;
    mutable std::mutex mutex_;
    ModelFacts facts_;
    std::array<long double, 3> sum_{};
    std::vector<FileTotals> files_;
    std::vector<Sampled> sample_;
};

}  // namespace geodrape
