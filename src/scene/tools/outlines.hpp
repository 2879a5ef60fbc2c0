#pragma once

#include "scene/scene.hpp"
#include "vectors/sources/vector_source.hpp"

namespace geodrape::scene {

/// A boundary to measure an area or a volume within: a polygon or a closed line of a vector file.
struct Outline {
    /// Never empty, and unique within the file.
    std::string name;
    /// Rings do not repeat their first corner, and their heights are NaN. Empty if there is a `problem`.
    std::vector<std::vector<geo::Geodetic>> rings;
    /// Why the outline cannot be measured. Otherwise empty.
    std::string problem;

    /// A copy of `settings` with these rings as its corners.
    analysis::Measurement measuredAs(analysis::Measurement settings) const;
};

/// All outlines of one vector file.
struct Outlines {
    /// The outlines, in the file's order.
    std::vector<Outline> all;
    /// Warnings about the features that were left out.
    std::vector<std::string> warnings;
};

/// Whether a feature is a polygon, or has a line that is closed.
bool isOutline(const formats::FeatureTable& table, size_t feature);

/// Each outline is named by the attribute `nameKey`, or else by the likeliest attribute, or else by the one text label
/// inside it. Throws InputError for vector tiles, for a file with no outline, and for a `nameKey` that the file lacks.
Outlines findOutlines(const vectors::VectorSource& source, std::string_view nameKey = {});

/// The outline of the feature that the user has clicked in a layer. Throws InputError.
Outline chosenOutline(const vectors::VectorSource& layer, const ChosenFeature& chosen);

}  // namespace geodrape::scene
