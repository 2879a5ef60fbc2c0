#include "models/cloud/cloud_spill_file.hpp"

#include "models/cloud/cloud_packet.hpp"

namespace geodrape::models {

uint64_t SpillFile::count() const {
    uint64_t sum = 0;
    for (const SpillBlock& block : blocks) sum += block.count;
    return sum;
}

void SpillFile::read(std::span<const SpillBlock> some, std::vector<CloudPoint>& points) const {
    Bytes bytes;
    for (const SpillBlock& block : some) {
        bytes.resize(block.bytes);
        store->readInto(block.offset, bytes);
        IndexCursor in(bytes);
        const size_t first = points.size();
        unpackPoints(in, block.count, points);
        if (!block.colour) continue;
        for (CloudPoint& point : std::span(points).subspan(first)) point.attributes.colour = *block.colour;
    }
}

std::vector<std::span<const SpillBlock>> SpillFile::batches(size_t points) const {
    std::vector<std::span<const SpillBlock>> runs;
    for (std::span rest(blocks); !rest.empty(); rest = rest.subspan(runs.back().size())) {
        size_t length = 0;
        for (size_t count = 0; length < rest.size() && count < points; ++length) count += rest[length].count;
        runs.push_back(rest.first(length));
    }
    return runs;
}

SpillBlock writeSpillBlock(CloudStore& store, std::span<const CloudPoint> points, const geo::Box& bounds) {
    Bytes bytes;
    bytes.reserve(20 * points.size() + 128);
    packPoints(points, bounds, bytes);
    return {store.append(bytes), static_cast<uint32_t>(bytes.size()), static_cast<uint32_t>(points.size())};
}

}  // namespace geodrape::models
