#pragma once

#include "base/error.hpp"
#include "geo/layer_crs.hpp"
#include "scene/project/project.hpp"

namespace geodrape {

/// A layer's coordinate system, in the form that a project stores.
inline ProjectSite toStored(const Site& own) {
    return {own.crs.definition, own.near, own.radiusM};
}

/// The CRS of the layer that this entry was stored from, for use while that layer is not open. Throws InputError.
inline LayerCrsList layerCrsOf(const ProjectSite& stored) try {
    const Site own{parseCrs(stored.crs), stored.near, stored.radiusM};
    return {describeLayerCrs(own, CrsTransform(own.crs, own.near))};
} catch (const InputError& error) {
    throw InputError("the project's site", error.what());
}

}  // namespace geodrape
