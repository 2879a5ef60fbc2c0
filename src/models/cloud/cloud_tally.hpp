#pragma once

#include <atomic>
#include <mutex>
#include <optional>
#include <vector>

#include "formats/cloud_reader.hpp"
#include "models/cloud/cloud_point.hpp"
#include "models/model_facts.hpp"

namespace geodrape::models {

/// A batch of consecutive points from one file.
struct PointRun {
    static constexpr size_t longest = 65536;

    size_t file = 0;
    /// Unique to the run, and increasing in file order.
    uint64_t key = 0;
    std::span<const formats::FilePoint> points;
};

/// Accumulates a cloud's statistics and a uniform random sample. Runs may come in any order and from many threads.
class CloudTally {
public:
    struct Snapshot {
        /// The statistics, without the files' warnings.
        ModelFacts facts;
        std::vector<CloudPoint> sample;
    };

    /// One header for each file.
    explicit CloudTally(std::vector<formats::CloudHeader> headers);

    /// Adds a run, and returns whether its own colours need sixteen bits.
    bool add(const PointRun& run);
    /// The statistics and sample of the points so far, independent of the order in which they were added.
    Snapshot snapshot(const glm::dvec3& axisScale) const;
    uint64_t countOf(size_t file) const;
    /// A run whose colours fit in eight bits is read as 8-bit colour. If the rest of the cloud shows that to be wrong
    /// for this file, this is the colour to use instead: black in a 16-bit file, grey in a colourless file among
    /// coloured ones.
    std::optional<std::array<uint8_t, 3>> colourOverride(size_t file) const;

private:
    struct FileTotals {
        uint64_t count = 0;
        /// Every channel of every point, or-ed together.
        uint16_t colourBits = 0;
    };
    struct Sampled {
        /// A hash of the point's index in the files. The sample is the points whose hash is at most the threshold.
        uint64_t hash;
        size_t file;
        formats::FilePoint point;
    };

    std::vector<formats::CloudHeader> headers_;
    std::atomic<uint64_t> threshold_ = UINT64_MAX;
    mutable std::mutex mutex_;
    ModelFacts facts_;
    std::array<long double, 3> sum_{};
    std::vector<FileTotals> files_;
    std::vector<Sampled> sample_;
};

}  // namespace geodrape::models
