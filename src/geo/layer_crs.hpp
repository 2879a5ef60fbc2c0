#pragma once

#include <functional>
#include <memory>
#include <span>

#include "geo/box.hpp"
#include "geo/crs_transform.hpp"

namespace geodrape {

/// A layer's coordinate system, and the way by which it was taken to WGS84.
struct LayerCrs {
    Site own;
    DatumShift shift;
    /// Where `own.near` was put.
    glm::dvec3 nearLonLat{0};
    bool onWgs84 = false;
    /// Whether the shift was chosen with another of the site's systems in view.
    bool dependsOnSite = false;
};

/// A vector file has one for each of its layers.
using LayerCrsList = std::vector<std::shared_ptr<const LayerCrs>>;

/// The site that a file would make alone. `extent` is in `crs`, easting or longitude first.
Site siteAround(const Crs& crs, const Box& extent);

/// `transform` was made for `own`. It searches PROJ's database for better grids.
std::shared_ptr<const LayerCrs> describeLayerCrs(const Site& own, const CrsTransform& transform);

struct SiteFit {
    /// Null without layers.
    std::shared_ptr<const Site> site;
    /// For each layer: empty if it is placed as the site would have it, and else how far placing it again moves it.
    std::vector<std::optional<double>> movesM;
};

/// The site that layers make, in the order in which they were opened. Throws InputError.
SiteFit fitSite(std::span<const LayerCrsList> layers);

/// Opens an input by way of a site, which may be null, and keeps the result in place of any earlier one.
using SiteOpener = std::function<LayerCrsList(size_t index, const std::shared_ptr<const Site>& site)>;
/// Opens `count` inputs in order as one site. One that a later input moves is opened a second time.
void openAsOneSite(size_t count, const SiteOpener& open);

}  // namespace geodrape
