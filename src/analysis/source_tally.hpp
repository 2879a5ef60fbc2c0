#pragma once

#include <map>

#include "analysis/answer.hpp"
#include "analysis/survey_surface.hpp"

namespace geodrape::analysis {

/// How a tool has sampled the surface, in the words that its warnings need.
struct Sampling {
    /// What the percentages in a warning refer to, such as "the area".
    std::string_view whole;
    /// What became of the part with no heights, such as "is left out".
    std::string_view gapsFate;
    /// The distance between samples, or 0 for single places.
    double spacingM = 0;
    /// The width of what was measured, or 0 where that does not matter.
    double sizeM = 0;
};

constexpr Sampling singlePlaces{"the places", "has no answer"};

/// Totals which layers the height samples of one answer came from, and turns that into the answer's sources and
/// warnings.
class SourceTally {
public:
    /// The weight is the area or length that the sample stands for.
    void add(const SurfaceHeight& height, double weight = 1);

    /// The fraction of the total weight that has heights.
    double coveredShare() const { return total_ > 0 ? 1 - missing_ / total_ : 0; }
    /// The resolution of the finest layer that was used; infinite if none was.
    double finestM() const;
    /// The layers that are much coarser than the finest one used.
    std::vector<int> coarseLayers(std::span<const SurfaceLayer> layers) const;

    /// Sets the answer's sources, and appends to its warnings.
    void describe(std::span<const SurfaceLayer> layers, CloudSurface surface, const Sampling& sampling,
                  Answer& answer) const;

private:
    /// The running sums of a weighted mean.
    struct Sum {
        double weight = 0;
        double weighted = 0;

        void add(double value, double ofWeight) {
            weight += ofWeight;
            weighted += value * ofWeight;
        }
        double mean() const { return weighted / weight; }
    };
    /// The totals of the samples from one layer.
    struct LayerUse {
        Sum resolutionM;
        /// The weight of the samples that were interpolated across holes.
        double bridged = 0;
        double widestHoleM = 0;
        /// The weights of the samples with LayerHeight::isLayered, and with LayerHeight::isSeaSurface.
        double layered = 0;
        double sea = 0;
    };

    void warnOfGaps(std::span<const SurfaceLayer> layers, const Sampling& sampling, Answer& answer) const;
    void warnOfResolution(std::span<const SurfaceLayer> layers, const Sampling& sampling, Answer& answer) const;
    void warnOfWhatIsLeftOut(std::span<const SurfaceLayer> layers, CloudSurface surface, const Sampling& sampling,
                             Answer& answer) const;
    void warnOfLayer(const SurfaceLayer& layer, const LayerUse& use, CloudSurface surface, const Sampling& sampling,
                     Answer& answer) const;
    std::string percent(double weight) const;

    /// The weights of all samples, of those with no height, and of those with SurfaceHeight::isAdjusted.
    double total_ = 0;
    double missing_ = 0;
    double adjusted_ = 0;
    std::map<int, LayerUse> used_;
    /// For each pair of the layer that was used and a layer that it hides: how much higher the first is.
    std::map<std::pair<int, int>, Sum> hidden_;
    /// For each cloud that was left out for lack of ground points, the weight of the samples affected.
    std::map<int, double> unclassified_;
};

}  // namespace geodrape::analysis
