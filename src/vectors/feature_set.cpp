#include "vectors/feature_set.hpp"

#include <algorithm>
#include <glm/gtc/bitfield.hpp>

namespace geodrape::vectors {
namespace {

constexpr size_t groupSize = 64;

}  // namespace

Ring FeatureSet::Mapping::operator()(std::span<const glm::dvec2> points) const {
    Ring mapped(points.size());
    for (size_t i = 0; i < points.size(); ++i) mapped[i] = (*this)(points[i]);
    return mapped;
}

FeatureSet::FeatureSet(geo::TileId tile, std::vector<formats::FeatureTable> tables)
    : tile_(tile), tables_(std::move(tables)) {
    std::vector<Entry> entries;
    for (uint32_t table = 0; table < tables_.size(); ++table) {
        for (uint32_t feature = 0; feature < tables_[table].size(); ++feature) {
            Rect bounds;
            for (const auto& part : tables_[table].parts(feature))
                bounds.include(Rect::around(tables_[table].points(part)));
            entries.push_back({bounds, table, feature});
            bounds_.include(bounds);
        }
    }
    std::vector<std::pair<uint32_t, uint32_t>> order(entries.size());
    const double perStep = 65535 / std::max(bounds_.longerSide(), 1e-30);
    for (uint32_t i = 0; i < entries.size(); ++i) {
        const glm::u16vec2 cell((entries[i].bounds.centre() - bounds_.min) * perStep);
        order[i] = {glm::bitfieldInterleave(cell.x, cell.y), i};
    }
    std::ranges::sort(order);
    entries_.reserve(entries.size());
    for (const auto& [code, index] : order) {
        if (entries_.size() % groupSize == 0) groups_.emplace_back();
        groups_.back().include(entries_.emplace_back(entries[index]).bounds);
    }
}

size_t FeatureSet::bytes() const {
    size_t sum = sizeof *this + entries_.size() * sizeof(Entry) + groups_.size() * sizeof(Rect);
    for (const formats::FeatureTable& table : tables_) sum += table.bytes();
    return sum;
}

std::vector<FeatureSet::Found> FeatureSet::find(geo::TileId renderTile, const Rect& rect, bool wraps) const {
    const double scale = std::ldexp(1.0, renderTile.zoom - tile_.zoom);
    std::vector<Found> found;
    for (int turn = wraps ? -1 : 0; turn <= (wraps ? 1 : 0); ++turn) {
        const glm::dvec2 origin =
            glm::dvec2(renderTile.x, renderTile.y) / scale - glm::dvec2(tile_.x, tile_.y) + glm::dvec2(turn, 0);
        const Rect wanted{origin + rect.min / scale, origin + rect.max / scale};
        for (size_t group = 0; group < groups_.size(); ++group) {
            if (!groups_[group].overlaps(wanted)) continue;
            for (size_t i = group * groupSize; i < std::min((group + 1) * groupSize, entries_.size()); ++i) {
                if (entries_[i].bounds.overlaps(wanted)) found.push_back({&entries_[i], {origin, scale}});
            }
        }
    }
    return found;
}

}  // namespace geodrape::vectors
