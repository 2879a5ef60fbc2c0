#pragma once

#include <functional>
#include <memory>
#include <span>

#include "geo/box.hpp"
#include "geo/crs_transform.hpp"

namespace geodrape::geo {

/// A layer's CRS, and the datum shift that was used to bring the layer to WGS84.
struct LayerCrs {
    /// The layer's own CRS, centre and radius.
    Site own;
    DatumShift shift;
    /// The longitude and latitude to which `own.near` was transformed.
    glm::dvec3 nearLonLat{0};
    /// See isOnWgs84().
    bool onWgs84 = false;
    /// Whether the choice of shift depended on another CRS of the site.
    bool dependsOnSite = false;
};

/// The CRSs of one input. A vector file has one for each of its layers.
using LayerCrsList = std::vector<std::shared_ptr<const LayerCrs>>;

/// The site that a file would define by itself. `extent` is in `crs`, easting or longitude first.
Site siteAround(const Crs& crs, const Box& extent);

/// `transform` must have been made for `own`. Searches PROJ's database for more accurate grids.
std::shared_ptr<const LayerCrs> describeLayerCrs(const Site& own, const CrsTransform& transform);

/// The site (the common CRS and datum) that a set of layers defines, and which layers must be placed again to agree
/// with it.
struct SiteFit {
    /// Null without layers.
    std::shared_ptr<const Site> site;
    /// For each layer, how far it moves when it is placed again. Empty if it already agrees with the site.
    std::vector<std::optional<double>> movesM;
};

/// Derives the site from layers that are listed in the order in which they were opened. Throws InputError.
SiteFit fitSite(std::span<const LayerCrsList> layers);

/// A callback that opens input `index` with a site, which may be null, and replaces any earlier result for that input.
using SiteOpener = std::function<LayerCrsList(size_t index, const std::shared_ptr<const Site>& site)>;
/// Opens `count` inputs in order as one site. An input is opened a second time if a later one changes its placement.
void openAsOneSite(size_t count, const SiteOpener& open);

}  // namespace geodrape::geo
