#include "models/cloud/cloud_pile.hpp"

#include "models/cloud/cloud_packet.hpp"

namespace geodrape {

uint64_t Pile::count() const {
    uint64_t sum = 0;
    for (const Parcel& parcel : parcels) sum += parcel.count;
    return sum;
}

void Pile::read(std::span<const Parcel> some, std::vector<CloudPoint>& points) const {
    Bytes bytes;
    for (const Parcel& parcel : some) {
        bytes.resize(parcel.bytes);
        store->readInto(parcel.offset, bytes);
        IndexCursor in(bytes);
        const size_t first = points.size();
        unpackPoints(in, parcel.count, points);
        if (!parcel.colour) continue;
        for (CloudPoint& point : std::span(points).subspan(first)) point.look.colour = *parcel.colour;
    }
}

std::vector<std::span<const Parcel>> Pile::batches(size_t points) const {
    std::vector<std::span<const Parcel>> runs;
    for (std::span rest(parcels); !rest.empty(); rest = rest.subspan(runs.back().size())) {
        size_t length = 0;
        for (size_t count = 0; length < rest.size() && count < points; ++length) count += rest[length].count;
        runs.push_back(rest.first(length));
    }
    return runs;
}

Parcel writeParcel(CloudStore& store, std::span<const CloudPoint> points, const Box& bounds) {
    Bytes bytes;
    bytes.reserve(20 * points.size() + 128);
    packPoints(points, bounds, bytes);
    return {store.append(bytes), static_cast<uint32_t>(bytes.size()), static_cast<uint32_t>(points.size())};
}

}  // namespace geodrape
