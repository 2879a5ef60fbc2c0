#pragma once

#include <map>

#include "analysis/answer.hpp"
#include "analysis/survey_surface.hpp"

namespace geodrape::analysis {

/// How a tool has sampled the surface, in the words that its warnings need.
struct Sampling {
    /// What shares are of, such as "the area".
    std::string_view whole;
    /// What became of the part with no heights, such as "is left out".
    std::string_view gapsFate;
    /// The distance between samples, or 0 for single places.
    double spacingM = 0;
    /// The width of what was measured, or 0 where that does not matter.
    double sizeM = 0;
};

constexpr Sampling singlePlaces{"the places", "has no answer"};

/// Adds up what the samples of one answer rest on, and turns that into its sources and warnings.
class SourceTally {
public:
    /// The weight is the area or length that the sample stands for.
    void add(const SurfaceHeight& height, double weight = 1);

    /// The share that has heights.
    double coveredShare() const { return total_ > 0 ? 1 - missing_ / total_ : 0; }
    /// Of the finest layer that was used; infinite with none.
    double finestM() const;
    /// The layers that are much coarser than the finest one used.
    std::vector<int> coarseLayers(std::span<const SurfaceLayer> layers) const;

    /// Sets the answer's sources, and appends to its warnings.
    void describe(std::span<const SurfaceLayer> layers, CloudSurface surface, const Sampling& sampling,
                  Answer& answer) const;

private:
    /// A total weight, and a value times the weight, for its mean.
    struct Sum {
        double weight = 0;
        double weighted = 0;

        void add(double value, double ofWeight) {
            weight += ofWeight;
            weighted += value * ofWeight;
        }
        double mean() const { return weighted / weight; }
    };
    struct LayerUse {
        Sum resolutionM;
        double bridged = 0;
        double widestHoleM = 0;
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

    double total_ = 0;
    double missing_ = 0;
    double adjusted_ = 0;
    std::map<int, LayerUse> used_;
    /// By the layer that counts and the one that it hides: how much higher it is.
    std::map<std::pair<int, int>, Sum> hidden_;
    std::map<int, double> unclassified_;
};

}  // namespace geodrape::analysis
