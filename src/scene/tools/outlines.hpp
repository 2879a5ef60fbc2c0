#pragma once

#include "scene/scene.hpp"
#include "vectors/sources/vector_source.hpp"

namespace geodrape {

/// A polygon of a vector file, or a line that ends where it starts.
struct Outline {
    /// Never empty, and unlike that of any other outline of the file.
    std::string name;
    /// They do not repeat their first corner, and their heights are NaN. None if there is a `problem`.
    std::vector<std::vector<Geodetic>> rings;
    /// Why it cannot be measured, as a sentence.
    std::string problem;

    /// `settings` with the rings as its corners.
    Measurement measuredAs(Measurement settings) const;
};

struct Outlines {
    /// In the file's order.
    std::vector<Outline> all;
    /// On what was left out.
    std::vector<std::string> warnings;
};

/// Whether a feature is a polygon, or has a line that is closed.
bool isOutline(const FeatureTable& table, size_t feature);

/// Their names are the attribute `nameKey`, or else the likeliest attribute, or else the one label that lies within.
/// Throws InputError for vector tiles, for a file with no outline, and for a `nameKey` that the file lacks.
Outlines findOutlines(const VectorSource& source, std::string_view nameKey = {});

/// The outline of a layer that a click has chosen. Throws InputError.
Outline chosenOutline(const VectorSource& layer, const ChosenFeature& chosen);

}  // namespace geodrape
