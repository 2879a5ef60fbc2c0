#include "terrain/mesh/ground_mesh_stream.hpp"

#include <algorithm>

namespace geodrape::terrain {

MorphingMesh GroundMeshStream::update(const std::shared_ptr<const Ground>& ground, bool atOnce, double morphSeconds,
                                      double uploadSeconds, double nowS) {
    if (atOnce || !shown_.mesh) {
        building_ = {};
        uploading_.reset();
        if (!shown_.mesh || shown_.mesh->ground != ground || shown_.mesh->morphs)
            shown_ = {std::make_shared<GroundMesh>(buildGroundMesh(ground, shown_.mesh.get(), false))};
        return shown_;
    }
    if (shown_.morph < 1) shown_.morph = static_cast<float>(std::min((nowS - shownSinceS_) / morphSeconds, 1.0));
    if (isReady(building_)) uploading_ = building_.get();
    if (uploading_ && store_.prepare(*uploading_, uploadSeconds) && shown_.morph == 1) {
        shown_ = {uploading_, uploading_->morphs ? 0.0F : 1.0F};
        shownSinceS_ = nowS;
        uploading_.reset();
    }
    // A mesh that has morphed still has its predecessor's vertices. Rebuilding it from the same ground drops them.
    const bool isOutdated = shown_.mesh->ground != ground || (shown_.mesh->morphs && shown_.morph == 1);
    if (isOutdated && !building_.valid() && !uploading_) {
        building_ = runAsync(workers_, wake_, [ground, last = shown_.mesh] {
            return std::make_shared<const GroundMesh>(buildGroundMesh(ground, last.get(), true));
        });
    }
    return shown_;
}

}  // namespace geodrape::terrain
