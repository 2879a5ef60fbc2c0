#include "terrain/height_block_stream.hpp"

#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>

#include "terrain/delta_grid.hpp"

namespace geodrape::terrain {

void HeightBlockStream::setTerrain(const Terrain& terrain, const std::vector<TerrainCutout>& cutouts) {
    if (terrain == jobs_.terrain() && cutouts == cutouts_) return;
    const Terrain& before = jobs_.terrain();
    const bool hasSameSources = terrain.inputs == before.inputs && terrain.seaFloor == before.seaFloor;
    std::vector<geo::GeoBox> changed =
        hasSameSources ? DeltaGrid::differences(terrain.edits.get(), before.edits.get()) : std::vector<geo::GeoBox>(1);
    if (terrain != before) jobs_.setTerrain(terrain);
    const auto noteChanged = [&](const std::vector<TerrainCutout>& some, const std::vector<TerrainCutout>& others) {
        for (const TerrainCutout& cutout : some) {
            if (std::ranges::count(others, cutout) == 0) changed.push_back(cutout.bounds());
        }
    };
    noteChanged(cutouts, cutouts_);
    noteChanged(cutouts_, cutouts);
    cutouts_ = cutouts;
    entries_.forEach([&](Entry& entry) {
        const geo::GeoBox bounds = entry.id.bounds();
        if (std::ranges::none_of(changed, [&](const geo::GeoBox& box) { return box.overlaps(bounds); })) return;
        entry.isCurrent = false;
        entry.job.reset();
    });
    if (terrain.isEmpty()) entries_.clear();
    hasChanges_ = true;
}

double HeightBlockStream::finestPixelM(const HeightBlockId& id) const {
    if (jobs_.terrain().isEmpty()) return INFINITY;
    const geo::GeoBox bounds = id.bounds();
    double finestM = jobs_.terrain().finestPixelM(bounds);
    if (const auto& edits = jobs_.terrain().edits) {
        // An edit is exact at its own level, so finer levels would add nothing.
        if (const int level = edits->finestLevelOver(id)) finestM = std::min(finestM, 1.5 * cellM(level));
    }
    for (const TerrainCutout& cutout : cutouts_) {
        if (cutout.bounds().overlaps(bounds)) finestM = std::min(finestM, cutout.footprint->cellM());
    }
    return finestM;
}

HeightBlockStream::BlockJob HeightBlockStream::jobFor(const HeightBlockId& id) const {
    std::vector<TerrainCutout> near = cutouts_;
    std::erase_if(near, [&](const TerrainCutout& cutout) { return !cutout.bounds().overlaps(id.bounds()); });
    return BlockJob([id, near](HeightReader& reader) { return fuseBlock(id, reader, near); });
}

void HeightBlockStream::collectBlocks() {
    entries_.forEach([this](Entry& entry) {
        if (!entry.job) return;
        if (const std::optional<BlockJob::Outcome> outcome = entry.job->take()) {
            if (outcome->value) entry.block = *outcome->value;
            hasChanges_ = true;
        }
        if (!entry.job->isFinished()) return;
        entry.job.reset();
        entry.isCurrent = true;
    });
}

bool HeightBlockStream::needsNewSelection(const GroundLodRequest& request) const {
    if (hasChanges_ || !request_) return true;
    const geo::View& before = request_->view;
    const geo::View& now = request.view;
    GroundLodRequest unmoved = request;
    unmoved.view = before;
    if (unmoved != *request_ || now.sizePx() != before.sizePx() || now.focalPx() != before.focalPx()) return true;
    const geo::Geodetic& eye = now.camera().eye;
    const double clearanceM = eye.heightM - ground_->heightM(eye.latDeg, eye.lonDeg) * request.exaggeration;
    const double turned =
        glm::distance(now.axes()[0], before.axes()[0]) + glm::distance(now.forward(), before.forward());
    // Both thresholds are well within the margins of the last selection.
    return glm::distance(now.eye(), before.eye()) > 0.02 * std::abs(clearanceM) ||
           turned > 0.04 * geo::toRadians(now.camera().fovDeg);
}

void HeightBlockStream::updateSelection(const GroundLodRequest& request) {
    const auto find = [this](const HeightBlockId& id) {
        const Entry* entry = entries_.peek(id.key());
        return entry ? entry->block : nullptr;
    };
    GroundSelection selection =
        selectGround(request, {[this](const HeightBlockId& id) { return finestPixelM(id); }, find});
    if (!ground_ || *ground_ != selection.ground) ground_ = std::make_shared<Ground>(std::move(selection.ground));
    wanted_ = std::move(selection.blocks);
    request_ = request;
    hasChanges_ = false;
    entries_.beginRound();
    for (const HeightBlockId& id : wanted_) {
        if (!entries_.find(id.key())) entries_.put(id.key(), Entry{id});
    }
    dropUnwanted(request.maxBlocks);
}

void HeightBlockStream::dropUnwanted(size_t maxBlocks) {
    // A stale block would bring old ground back for a moment. Erasing its entry also cancels its job.
    entries_.eraseIf([this](uint64_t key, const Entry& entry) {
        return !(entry.block && entry.isCurrent) && !entries_.isPinned(key);
    });
    while (entries_.size() > maxBlocks) {
        if (!entries_.evictOldest()) break;
    }
    blockBytes_ = 0;
    entries_.forEach([this](const Entry& entry) { blockBytes_ += entry.block ? entry.block->bytes() : 0; });
}

std::shared_ptr<const Ground> HeightBlockStream::update(const GroundLodRequest& request, size_t maxTileBytes,
                                                        std::span<HeightJob* const> others) {
    collectBlocks();
    if (needsNewSelection(request)) updateSelection(request);
    std::vector<HeightJob*> open(others.begin(), others.end());
    awaited_ = 0;
    for (const HeightBlockId& id : wanted_) {
        Entry& entry = *entries_.peek(id.key());
        if (entry.isCurrent) continue;
        if (!entry.job) entry.job = jobFor(id);
        open.push_back(&*entry.job);
        ++awaited_;
    }
    status_ = jobs_.advance(open, maxTileBytes);
    return ground_;
}

}  // namespace geodrape::terrain
