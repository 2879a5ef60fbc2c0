#pragma once

#include <functional>
#include <vector>

#include "geo/layer_crs.hpp"
#include "models/place/georeference.hpp"

namespace geodrape {

constexpr double metresPerDegree = equatorLengthM / 360;

/// How a file stands before any move by hand. Its model space is metres east, north and up of its pivot.
struct Footing {
    Georeference reference;
    std::shared_ptr<const Projection> projection;
    glm::dvec3 filePivot{0};
    Geodetic pivot;
    /// Points in model space that span the file's core.
    std::vector<glm::dvec3> outline;
    glm::dvec3 axisScale{1};
    /// Null without a coordinate system.
    std::shared_ptr<const LayerCrs> crs;
    /// The site that it was placed with, or null.
    std::shared_ptr<const Site> site;
};

/// Empty for a file with no coordinate system.
LayerCrsList layerCrsOf(const Placement& placement);

/// Some of a file's points. Asked for only where the file's axes do not stand upright, so that its box says little.
using PointSampler = std::function<std::vector<glm::dvec3>()>;

/// Points spread evenly through a box, with its corners.
std::vector<glm::dvec3> latticeOver(const Box& box);

/// Throws InputError.
Footing findFooting(const ModelFacts& facts, Georeference reference, const PointSampler& sampler,
                    std::shared_ptr<const Site> site);

/// Decides, finds the footing, and applies the moves by hand. Throws InputError, which does not name the file.
Placement placeModel(const ModelFacts& facts, const PlaceEvidence& evidence, const PlacingOptions& options,
                     const PointSampler& sampler = {}, const std::shared_ptr<const Site>& site = nullptr);

}  // namespace geodrape
