#include "geo/layer_crs.hpp"

#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>
#include <set>

namespace geodrape::geo {
namespace {

constexpr double samePlaceM = 1e-4;

/// Most sites are tiles in one system that all chose the same shift, and these need no search of PROJ's database.
bool shareOneShift(const LayerCrsList& layers) {
    return std::ranges::all_of(layers, [&](const auto& layer) {
        return !layer->dependsOnSite && layer->own.crs.definition == layers.front()->own.crs.definition &&
               layer->shift.notes == layers.front()->shift.notes;
    });
}

/// Degrees and Web Mercator are what maps and GPS tracks come in, and nobody surveys in them.
bool isSurveyGrid(const Crs& crs) {
    return crs.kind == CrsKind::Projected && crs.code != "EPSG:3857";
}

std::vector<Site> findDatums(const LayerCrsList& layers) {
    Site site;
    for (const auto& layer : layers) {
        const Site& own = layer->own;
        const CrsTransform transform(own.crs, own.near, site.datums.empty() ? nullptr : &site, own.radiusM);
        if (!transform.siteDatum() && !transform.datumIgnored()) site.datums.push_back(own);
    }
    return site.datums;
}

std::optional<double> moveUnder(const Site& site, const LayerCrs& layer) {
    if (layer.onWgs84) return std::nullopt;
    const Site& own = layer.own;
    const auto fitted = describeLayerCrs(own, CrsTransform(own.crs, own.near, &site, own.radiusM));
    const auto ecefOf = [](const glm::dvec3& lonLat) { return toEcef({lonLat.y, lonLat.x, 0}); };
    const double moveM = glm::distance(ecefOf(fitted->nearLonLat), ecefOf(layer.nearLonLat));
    if (moveM > samePlaceM) return moveM;
    return fitted->shift.notes != layer.shift.notes ? std::optional(0.0) : std::nullopt;
}

}  // namespace

Site siteAround(const Crs& crs, const Box& extent) {
    const double unitM = crs.unit * (crs.kind == CrsKind::Geographic ? equatorLengthM / 360 : 1);
    const glm::dvec3 size = extent.size();
    return {crs, extent.centre(),
            unitM * std::hypot(size.x, size.y, crs.kind == CrsKind::EarthCentred ? size.z : 0) / 2};
}

std::shared_ptr<const LayerCrs> describeLayerCrs(const Site& own, const CrsTransform& transform) {
    LayerCrs layer{own, transform.shift(), own.near, isOnWgs84(own.crs), transform.dependsOnSite()};
    transform.toLonLat({&layer.nearLonLat, 1});
    return std::make_shared<const LayerCrs>(std::move(layer));
}

SiteFit fitSite(std::span<const LayerCrsList> layers) {
    SiteFit fit{.movesM = std::vector<std::optional<double>>(layers.size())};
    LayerCrsList all;
    for (const LayerCrsList& layer : layers) all.insert(all.end(), layer.begin(), layer.end());
    if (all.empty()) return fit;
    const auto grid = std::ranges::find_if(all, [](const auto& layer) { return isSurveyGrid(layer->own.crs); });
    Site site = (grid != all.end() ? *grid : all.front())->own;

    std::erase_if(all, [](const auto& layer) { return layer->onWgs84; });
    if (!shareOneShift(all)) {
        site.datums = findDatums(all);
        for (size_t index = 0; index < layers.size(); ++index) {
            for (const auto& layer : layers[index])
                fit.movesM[index] = std::max(fit.movesM[index], moveUnder(site, *layer));
        }
    } else if (!all.empty()) {
        site.datums = {all.front()->own};
    }
    fit.site = std::make_shared<const Site>(std::move(site));
    return fit;
}

void openAsOneSite(size_t count, const SiteOpener& open) {
    std::vector<LayerCrsList> layers;
    std::set<std::string> systems;
    SiteFit fit;
    for (size_t index = 0; index < count; ++index) {
        bool hasNewSystem = false;
        for (const auto& layer : layers.emplace_back(open(index, fit.site)))
            hasNewSystem |= systems.insert(layer->own.crs.definition).second;
        if (hasNewSystem || index + 1 == count) fit = fitSite(layers);
    }
    for (size_t index = 0; index < count; ++index) {
        if (fit.movesM[index]) open(index, fit.site);
    }
}

}  // namespace geodrape::geo
