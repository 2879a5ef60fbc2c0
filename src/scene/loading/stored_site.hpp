#pragma once

#include "base/error.hpp"
#include "geo/layer_crs.hpp"
#include "scene/project/project.hpp"

namespace geodrape::scene {

/// A layer's coordinate system, in the form that a project stores.
inline ProjectSite toStored(const geo::Site& own) {
    return {own.crs.definition, own.near, own.radiusM};
}

/// The CRS of the layer that this entry was stored from, for use while that layer is not open. Throws InputError.
inline geo::LayerCrsList layerCrsOf(const ProjectSite& stored) try {
    const geo::Site own{geo::parseCrs(stored.crs), stored.near, stored.radiusM};
    return {geo::describeLayerCrs(own, geo::CrsTransform(own.crs, own.near))};
} catch (const InputError& error) {
    throw InputError("the project's site", error.what());
}

}  // namespace geodrape::scene
