#pragma once

#include <array>
#include <memory>
#include <optional>
#include <vector>

#include "models/cloud/cloud_point.hpp"
#include "models/cloud/cloud_store.hpp"

namespace geodrape::models {

/// The location of one packet of points in a SpillFile.
struct SpillBlock {
    uint64_t offset = 0;
    uint32_t bytes = 0;
    uint32_t count = 0;
    /// If set, this replaces the colour of all the block's points on reading. The right colour may only be known once
    /// all files are read.
    std::optional<std::array<uint8_t, 3>> colour;
};

/// Unsorted points in temporary storage, for an out-of-core sort. Several spill files may share one store.
struct SpillFile {
    std::shared_ptr<CloudStore> store;
    std::vector<SpillBlock> blocks;
    geo::Box bounds;

    uint64_t count() const;
    /// Appends the points of the given blocks. Throws InputError.
    void read(std::span<const SpillBlock> some, std::vector<CloudPoint>& points) const;
    /// Groups the blocks into consecutive batches, each but the last with just over `points` points.
    std::vector<std::span<const SpillBlock>> batches(size_t points) const;
};

/// Appends the points to the store. `bounds` must contain them. Throws StoreFailure.
SpillBlock writeSpillBlock(CloudStore& store, std::span<const CloudPoint> points, const geo::Box& bounds);

}  // namespace geodrape::models
