#include "analysis/surfaces/mesh_heights.hpp"

#include <algorithm>

#include "analysis/surfaces/plan_frame.hpp"

namespace geodrape::analysis {

std::vector<terrain::LayerHeight> meshHeightsAt(ModelBvh& mesh, std::span<const geo::Geodetic> places,
                                                const Progress& progress) {
    constexpr double skyM = 30e3;
    const PlacedModel& model = mesh.model();
    const PlanFrame frame(model.bounds.middle());
    const auto heightAt = [&](const glm::dvec2& at) -> double {
        const glm::dvec3 up = frame.toUp(at);
        const std::optional<ModelHit> hit = mesh.cast({geo::toEcef(up, skyM), -up, 2 * skyM}, 0);
        return hit ? skyM - hit->distanceM : NAN;
    };
    const double widestM = std::min(terrain::widestBridgedHoleM, model.sizeM / 4);
    terrain::HoleBridger bridger(heightAt, widestM, widestM / 64);
    const auto resolutionM = static_cast<float>(model.spacingM);

    std::vector<glm::dvec2> onPlan(places.size());
    std::ranges::transform(places, onPlan.begin(), [&](const geo::Geodetic& place) { return frame.toPlan(place); });
    std::vector<terrain::LayerHeight> heights(places.size());
    for (const uint32_t i : inMortonOrder(onPlan)) {
        progress.throwIfCancelled();
        heights[i] = {heightAt(onPlan[i]), resolutionM};
        if (!std::isnan(heights[i].heightM) || !model.bounds.contains(places[i])) continue;
        if (const auto bridge = bridger.bridge(onPlan[i]))
            heights[i] = {bridge->heightM, resolutionM, static_cast<float>(bridge->width)};
    }
    return heights;
}

}  // namespace geodrape::analysis
