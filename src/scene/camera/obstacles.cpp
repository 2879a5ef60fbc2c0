#include "scene/camera/obstacles.hpp"

#include <algorithm>
#include <glm/geometric.hpp>
#include <utility>

#include "analysis/surfaces/model_bvh.hpp"
#include "analysis/surfaces/sliding.hpp"
#include "base/clock.hpp"
#include "base/log.hpp"
#include "base/run_async.hpp"

namespace geodrape::scene {
namespace {

constexpr size_t mostLeavesPerFile = 24;
constexpr double widestRadiusM = 0.3;
constexpr double leastReachM = 4;

}  // namespace

glm::dvec3 Obstacles::toTrueEcef(geo::Geodetic drawn) const {
    drawn.heightM /= scene_.appearance.relief.exaggeration;
    return geo::toEcef(drawn);
}

void Obstacles::startLoading(Loaded next) {
    // A slow server gets one wait from the camera, and not another after each load that is cancelled.
    if (!loaded_.isPartial) requestedS_ = nowSeconds();
    requested_ = next;
    stop_ = std::stop_source();
    const bool isRemote =
        std::ranges::any_of(next.surfaces, [](const auto& surface) { return surface->model().tree->isRemote(); });
    JobPool& pool = isRemote ? services_.network.remoteChunkJobs() : services_.jobs;
    pending_ = runAsync(pool, services_.wake(), [found = std::move(next), stop = stop_.get_token()]() mutable {
        for (const auto& surface : found.surfaces) {
            try {
                std::ranges::move(surface->leavesAround(found.middle, found.reachM, mostLeavesPerFile, stop),
                                  std::back_inserter(found.leaves));
            } catch (const Cancelled&) {
                found.isPartial = true;
            } catch (const InputError& error) {
                log(LogLevel::Warning, error.what());
            }
        }
        return found;
    });
}

bool Obstacles::isPendingObsolete(const Loaded& next) const {
    const auto isStillNear = [&](const auto& requested) {
        return std::ranges::any_of(next.surfaces,
                                   [&](const auto& surface) { return surface->model() == requested->model(); });
    };
    return glm::distance(next.middle, requested_.middle) > requested_.reachM ||
           !std::ranges::all_of(requested_.surfaces, isStillNear);
}

bool Obstacles::loadAhead(double metresPerSecond) {
    if (isReady(pending_)) {
        loaded_ = pending_.get();
        requested_ = {};
    }
    const glm::dvec3 eye = toTrueEcef(scene_.camera.eye);
    const double reachM = std::max(metresPerSecond, leastReachM);
    Loaded next{.middle = eye, .reachM = reachM};
    radiusM_ = widestRadiusM;
    for (const FileLayer& file : scene_.files) {
        const geo::OrientedBox& core = file.model.placement.trimmedBounds;
        if (!file.visible || file.isPreview || core.distanceTo(eye) > reachM) continue;
        // Near a small model the collision sphere shrinks, so that the eye can come close.
        radiusM_ = std::min(radiusM_, std::max(glm::length(core.halfSize) / 50, 1e-3));
        analysis::PlacedModel model =
            analysis::PlacedModel::of(file.model, file.style.hiddenClasses, file.style.showWithheld);
        const auto same =
            std::ranges::find_if(loaded_.surfaces, [&](const auto& surface) { return surface->model() == model; });
        next.surfaces.push_back(
            same != loaded_.surfaces.end() ? *same : std::make_shared<analysis::ModelBvh>(std::move(model)));
    }
    if (pending_.valid() && isPendingObsolete(next)) stop_.request_stop();
    if (next.surfaces.empty()) {
        loaded_ = {};
        return true;
    }
    const bool sameFiles = next.surfaces == loaded_.surfaces;
    const double movedM = glm::distance(eye, loaded_.middle);
    const bool isOutdated = !sameFiles || loaded_.isPartial || movedM > std::min(reachM, loaded_.reachM) / 4;
    if (!pending_.valid() && isOutdated) startLoading(std::move(next));
    // A slow server must not freeze the camera.
    constexpr double longestWaitS = 1;
    return (sameFiles && movedM < 0.75 * loaded_.reachM) || nowSeconds() > requestedS_ + longestWaitS;
}

geo::Geodetic Obstacles::slide(const geo::Geodetic& from, const geo::Geodetic& to) const {
    if (loaded_.leaves.empty() || from == to) return to;
    geo::Geodetic end =
        geo::toGeodetic(analysis::slideSphere(loaded_.leaves, toTrueEcef(from), toTrueEcef(to), radiusM_));
    end.heightM *= scene_.appearance.relief.exaggeration;
    return end;
}

std::optional<double> Obstacles::floorM(const geo::Geodetic& from) const {
    const std::optional<double> belowM = analysis::castAt(loaded_.leaves, {toTrueEcef(from), -geo::upAt(from), 1e4});
    if (!belowM) return std::nullopt;
    return from.heightM - *belowM * scene_.appearance.relief.exaggeration;
}

}  // namespace geodrape::scene
