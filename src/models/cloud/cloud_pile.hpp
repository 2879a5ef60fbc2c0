#pragma once

#include <array>
#include <memory>
#include <optional>
#include <vector>

#include "models/cloud/cloud_point.hpp"
#include "models/cloud/cloud_store.hpp"

namespace geodrape {

/// Where a packet of points waits in a scratch store.
struct Parcel {
    uint64_t offset = 0;
    uint32_t bytes = 0;
    uint32_t count = 0;
    /// Replaces the colour of all of its points, for what is only known once their file has been read.
    std::optional<std::array<uint8_t, 3>> colour;
};

/// Points in no order, which need not fit in memory.
struct Pile {
    std::shared_ptr<CloudStore> store;
    std::vector<Parcel> parcels;
    Box bounds;

    uint64_t count() const;
    /// Appends the points of some of its parcels. Throws InputError.
    void read(std::span<const Parcel> some, std::vector<CloudPoint>& points) const;
    /// Its parcels in runs that each just reach so many points, but for the last.
    std::vector<std::span<const Parcel>> batches(size_t points) const;
};

/// `bounds` holds the points. Throws StoreFailure.
Parcel writeParcel(CloudStore& store, std::span<const CloudPoint> points, const Box& bounds);

}  // namespace geodrape
