#include "analysis/source_tally.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace geodrape::analysis {
namespace {

/// Small bridged holes and disagreements between surveys are told from this share up.
constexpr double noticeableShare = 0.01;

std::string metres(double lengthM) {
    return lengthM < 10 ? fmt::format("{:.2g} m", lengthM) : fmt::format("{:.0f} m", lengthM);
}

}  // namespace

void SourceTally::add(const SurfaceHeight& height, double weight) {
    total_ += weight;

    if (height.unclassifiedLayer != SurfaceHeight::noLayer) unclassified_[height.unclassifiedLayer] += weight;
    if (height.layer == SurfaceHeight::noLayer) {
        missing_ += weight;
        return;
    }
    LayerUse& use = used_[height.layer];
    use.resolutionM.add(height.resolutionM, weight);
    use.bridged += height.holeM > 0 ? weight : 0;
    use.widestHoleM = std::max<double>(use.widestHoleM, height.holeM);
    use.layered += height.isLayered ? weight : 0;
    use.sea += height.isSeaSurface ? weight : 0;
    adjusted_ += height.isAdjusted ? weight : 0;
    if (height.hiddenLayer != SurfaceHeight::noLayer)
        hidden_[{height.layer, height.hiddenLayer}].add(height.hiddenByM, weight);
}

double SourceTally::finestM() const {
    double leastM = INFINITY;
    for (const auto& [layer, use] : used_) leastM = std::min(leastM, use.resolutionM.mean());
    return leastM;
}

std::vector<int> SourceTally::coarseLayers(std::span<const SurfaceLayer> layers) const {
    constexpr double coarserFactor = 3;
    const bool usesSurvey = std::ranges::any_of(used_, [&](const auto& use) { return layers[use.first].isSurvey; });
    std::vector<int> coarse;
    for (const auto& [layer, use] : used_) {
        if (use.resolutionM.mean() > coarserFactor * finestM() || (usesSurvey && !layers[layer].isSurvey))
            coarse.push_back(layer);
    }
    // A sparse table of points over fine terrain makes each of them coarse by one of the two tests.
    if (coarse.size() == used_.size()) std::erase_if(coarse, [&](int layer) { return layers[layer].isSurvey; });
    return coarse;
}

std::string SourceTally::percent(double weight) const {
    const double value = 100 * weight / total_;
    if (value < 0.1) return "under 0.1%";
    if (value > 99.5 && value < 100 - 1e-6) return "over 99%";
    return fmt::format("{:.{}f}%", value, value < 10 ? 1 : 0);
}

void SourceTally::warnOfGaps(std::span<const SurfaceLayer> layers, const Sampling& sampling, Answer& answer) const {
    if (used_.empty()) {
        answer.notes.emplace_back("There are no heights there.");
    } else if (missing_ > 0) {
        answer.notes.push_back(fmt::format("There are no heights for {} of {}, and that part {}.", percent(missing_),
                                           sampling.whole, sampling.gapsFate));
    }
    for (const auto& [layer, use] : used_) {
        if (use.bridged < noticeableShare * total_ && use.widestHoleM <= 1.5 * terrain::widestBridgedHoleM) continue;
        answer.notes.push_back(
            fmt::format("{} has holes in {} of {}. They are bridged from its own heights, over up to {}.",
                        layers[layer].name, percent(use.bridged), sampling.whole, metres(use.widestHoleM)));
    }
}

void SourceTally::warnOfResolution(std::span<const SurfaceLayer> layers, const Sampling& sampling,
                                   Answer& answer) const {
    for (const int layer : coarseLayers(layers)) {
        const Sum& resolutionM = used_.at(layer).resolutionM;
        answer.notes.push_back(
            fmt::format("This mixes fine and coarse data: {} of {} rests on {} ({} resolution), "
                        "whose heights may not agree with the rest.",
                        percent(resolutionM.weight), sampling.whole, layers[layer].name, metres(resolutionM.mean())));
    }
    const auto finest =
        std::ranges::min_element(used_, {}, [](const auto& use) { return use.second.resolutionM.mean(); });
    if (finest == used_.end() || finestM() == 0) return;
    const SurfaceLayer& layer = layers[finest->first];
    if (sampling.spacingM > 1.5 * finestM()) {
        answer.notes.push_back(
            fmt::format("Heights were sampled every {}, which is coarser than {} ({} resolution), "
                        "so smaller features may be missed.",
                        metres(sampling.spacingM), layer.name, metres(finestM())));
    }
    // A mesh is exact however large its triangles are.
    const bool isMesh = layer.model != nullptr && !layer.model->isCloud();
    if (!isMesh && sampling.sizeM > 0 && sampling.sizeM < 10 * finestM()) {
        answer.notes.push_back(
            fmt::format("{} ({} resolution) is too coarse for something {} across, so this is only "
                        "a rough estimate.",
                        layer.name, metres(finestM()), metres(sampling.sizeM)));
    }
}

void SourceTally::warnOfWhatIsLeftOut(std::span<const SurfaceLayer> layers, CloudSurface surface,
                                      const Sampling& sampling, Answer& answer) const {
    for (const auto& [pair, byM] : hidden_) {
        if (byM.weight < noticeableShare * total_) continue;
        answer.notes.push_back(
            fmt::format("{0} hides {1}, which differs from it in {2} of {3} and is on average {4} "
                        "{5} there. To measure {1}, hide or leave out {0}.",
                        layers[pair.first].name, layers[pair.second].name, percent(byM.weight), sampling.whole,
                        metres(std::abs(byM.mean())), byM.mean() > 0 ? "lower" : "higher"));
    }
    for (const auto& [layer, weight] : unclassified_)
        answer.notes.push_back(layers[layer].name + " has no points classified as ground, and is left out.");
    for (const auto& [layer, use] : used_) warnOfLayer(layers[layer], use, surface, sampling, answer);
}

void SourceTally::warnOfLayer(const SurfaceLayer& layer, const LayerUse& use, CloudSurface surface,
                              const Sampling& sampling, Answer& answer) const {
    const bool isTop = surface == CloudSurface::Top;
    if (!isTop && layer.isSurvey && !layer.isCloud())
        answer.notes.push_back(layer.name + " has no classes, so it is measured as it is, ground or not.");
    if (isTop && layer.isCloud() && layer.model->hiddenShare > 0)
        answer.notes.push_back("The hidden classes of " + layer.name + " are left out.");
    if (use.layered >= noticeableShare * total_) {
        answer.notes.push_back(
            isTop
                ? fmt::format("{} has points beneath its top in {} of {}: vegetation, structures, or two surveys that "
                              "opened as one cloud. The top is measured.",
                              layer.name, percent(use.layered), sampling.whole)
                : fmt::format("The ground points of {} lie in two layers in {} of {}, and both are used. If they "
                              "are two surveys, open one at a time.",
                              layer.name, percent(use.layered), sampling.whole));
    }
    if (use.sea > 0) {
        answer.notes.push_back(
            fmt::format("In {} of {}, the sea's surface is measured and not the depths of {}. "
                        "--sea-floor, or the Terrain panel, leaves the sea out.",
                        percent(use.sea), sampling.whole, layer.name));
    }
    // A tangent plane leaves the level surface by the square of the distance from its origin.
    const double awayM = layer.model != nullptr ? layer.model->fromOriginM : 0;
    if (const double riseM = awayM * awayM / (2 * meanRadiusM); riseM > 0.01) {
        answer.notes.push_back(fmt::format(
            "{} lies {} from its origin, on the tangent plane there. Its heights are therefore {} above its own z, and "
            "level ground slopes by {:.2g}%. To avoid that, bring its coordinates near 0 with --offset.",
            layer.name, metres(awayM), metres(riseM), 100 * awayM / meanRadiusM));
    }
}

void SourceTally::describe(std::span<const SurfaceLayer> layers, CloudSurface surface, const Sampling& sampling,
                           Answer& answer) const {
    if (total_ == 0) return;
    answer.sources.clear();
    for (const auto& [layer, use] : used_)
        answer.sources.push_back({layers[layer].name, std::min(use.resolutionM.weight / total_, 1.0)});
    std::ranges::stable_sort(answer.sources, std::greater(), &SourceShare::share);
    warnOfGaps(layers, sampling, answer);
    warnOfResolution(layers, sampling, answer);
    warnOfWhatIsLeftOut(layers, surface, sampling, answer);
    if (adjusted_ > 0) {
        answer.notes.push_back(
            fmt::format("Edits or added heights change the terrain in {} of {}.", percent(adjusted_), sampling.whole));
    }
}

}  // namespace geodrape::analysis
