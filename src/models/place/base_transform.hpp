#pragma once

#include <functional>
#include <vector>

#include "geo/layer_crs.hpp"
#include "models/place/georeference.hpp"

namespace geodrape::models {

constexpr double metresPerDegree = geo::equatorLengthM / 360;

/// A file's georeferencing before any manual move. It takes file coordinates to model space: metres east, north and up
/// of the pivot, which is the bottom centre of the trimmed bounds (the extent without outliers).
struct BaseTransform {
    Georeference reference;
    std::shared_ptr<const Projection> projection;
    /// The pivot in file coordinates, and on Earth.
    glm::dvec3 filePivot{0};
    geo::Geodetic pivot;
    /// Points in model space that span the file's trimmed bounds.
    std::vector<glm::dvec3> outline;
    /// The factors that bring the file's axes to one unit; see ChunkTree::axisScale.
    glm::dvec3 axisScale{1};
    /// Null without a coordinate system.
    std::shared_ptr<const geo::LayerCrs> crs;
    /// The site whose datum was used, or null.
    std::shared_ptr<const geo::Site> site;
};

/// Empty for a file with no coordinate system.
geo::LayerCrsList layerCrsOf(const Placement& placement);

/// Returns a sample of a file's points. Called only for Earth-centred files, whose bounding box is not upright.
using PointSampler = std::function<std::vector<glm::dvec3>()>;

/// Points spread evenly through a box, with its corners.
std::vector<glm::dvec3> latticeOver(const geo::Box& box);

/// Builds the transform that `reference` describes. Throws InputError.
BaseTransform findBaseTransform(const ModelFacts& facts, Georeference reference, const PointSampler& sampler,
                                std::shared_ptr<const geo::Site> site);

/// Decides the georeference, builds the base transform and applies the manual moves.
/// Throws InputError, which does not name the file.
Placement placeModel(const ModelFacts& facts, const PlaceEvidence& evidence, const PlacingOptions& options,
                     const PointSampler& sampler = {}, const std::shared_ptr<const geo::Site>& site = nullptr);

}  // namespace geodrape::models
