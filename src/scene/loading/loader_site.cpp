#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "models/model_files.hpp"
#include "scene/loading/load_task.hpp"
#include "scene/loading/stored_site.hpp"
#include "terrain/sources/height_source.hpp"
#include "tiles/sources/raster/raster_facts.hpp"
#include "vectors/sources/vector_source.hpp"

namespace geodrape::scene {
namespace {

constexpr double noticeableMoveM = 0.005;

/// One input to the site's datum: an open layer, or what a project has stored of an absent one.
struct SiteMember {
    int rank = 0;
    SiteLayer layer;
    std::optional<ProjectSite> stored;
};

/// Throws InputError.
geo::LayerCrsList systemsOf(const SiteMember& member) {
    return member.stored ? layerCrsOf(*member.stored) : member.layer.crs;
}

/// The systems that give the site its grid and its datums, in order. Empty if all layers are in one system.
std::vector<ProjectSite> findSetters(const std::vector<geo::LayerCrsList>& systems, const geo::Site& site) {
    std::vector<ProjectSite> setters;
    bool isMixed = false;
    for (const geo::LayerCrsList& layer : systems) {
        for (const auto& crs : layer) {
            const ProjectSite own = toStored(crs->own);
            isMixed |= own.crs != site.crs.definition;
            const bool sets = own == toStored(site) || std::ranges::count(site.datums, own, toStored) > 0;
            if (sets && std::ranges::count(setters, own) == 0) setters.push_back(own);
        }
    }
    return isMixed ? setters : std::vector<ProjectSite>();
}

}  // namespace

std::vector<SiteLayer> Loader::siteLayers() const {
    std::vector<SiteLayer> layers;
    for (const FileLayer& file : scene_.files) {
        if (!file.isPreview) layers.push_back({file.id, file.model.request.name, layerCrsOf(file.model.placement)});
    }
    for (const TerrainLayer& layer : scene_.terrains) {
        if (layer.heights) layers.push_back({layer.id, layer.name(), layerCrsOf(layer.heights->info.raster)});
    }
    for (const MapLayer& layer : scene_.maps) {
        if (const auto raster = mapRasters_.find(layer.id); raster != mapRasters_.end())
            layers.push_back({layer.id, layer.name(), layerCrsOf(raster->second)});
    }
    for (const VectorLayer& layer : scene_.vectors) {
        if (layer.data) layers.push_back({layer.id, layer.name(), layer.data->crs});
    }
    std::erase_if(layers, [](const SiteLayer& layer) { return layer.crs.empty(); });
    std::ranges::stable_sort(layers, {}, [this](const SiteLayer& layer) { return order_.rankOf(layer.id); });
    return layers;
}

void Loader::restoreSite(const Project& project) {
    order_ = {};
    mapRasters_.clear();
    absentSetters_.clear();
    siteSetters_ = project.site;
    isSiteStale_ = true;
    for (const ProjectSite& setter : project.site) absentSetters_[order_.nextRank()] = setter;
    for (const auto& [id, file] : awaited_) order_.set(id, file.placing.hand ? OpeningOrder::last : order_.nextRank());
    const auto rank = [this](const auto& layers) {
        for (const SourceLayer& layer : layers) order_.set(layer.id, order_.nextRank());
    };
    rank(scene_.terrains);
    rank(scene_.maps);
    rank(scene_.vectors);
    // Without a stored site, its measurements were drawn on layers that each went to WGS84 by their own shift.
    if (project.site.empty()) settledId_ = lastId_;
}

void Loader::matchStoredSite() {
    if (absentSetters_.empty()) return;
    for (const SiteLayer& layer : siteLayers()) {
        std::erase_if(absentSetters_, [&](const auto& setter) {
            const auto matches = [&](const auto& crs) { return toStored(crs->own) == setter.second; };
            if (std::ranges::none_of(layer.crs, matches)) return false;
            order_.set(layer.id, std::min(setter.first, order_.rankOf(layer.id)));
            return true;
        });
    }
}

void Loader::updateSite() {
    if (std::ranges::any_of(tasks_, [](const Task& task) { return task.fitsSite && !task.undone; })) return;
    matchStoredSite();
    const std::vector<SiteLayer> layers = siteLayers();
    if (!std::exchange(isSiteStale_, false) && layers == fitted_) {
        if (running().empty()) settledId_ = lastId_;
        return;
    }
    fitted_ = layers;
    std::vector<SiteMember> members;
    members.reserve(absentSetters_.size() + layers.size());
    for (const auto& [rank, setter] : absentSetters_) members.push_back({rank, {}, setter});
    for (const SiteLayer& layer : layers) members.push_back({order_.rankOf(layer.id), layer});
    std::ranges::stable_sort(members, {}, &SiteMember::rank);
    if (members.empty()) {
        scene_.site = nullptr;
        siteSetters_.clear();
        return;
    }
    std::map<LayerId, Replacer> replacers;
    for (const SiteLayer& layer : layers) replacers[layer.id] = replacerOf(layer.id);

    const auto work = [this, members, replacers](Task& task, const std::stop_token&) {
        std::vector<geo::LayerCrsList> systems(members.size());
        std::ranges::transform(members, systems.begin(), systemsOf);
        const geo::SiteFit fit = geo::fitSite(systems);
        task.post([this, site = fit.site, setters = findSetters(systems, *fit.site)] {
            if (!scene_.site || *site != *scene_.site) scene_.site = site;
            // While layers of the project are absent, those that are open may be all in one system.
            if (absentSetters_.empty() || !setters.empty()) siteSetters_ = setters;
        });
        for (size_t index = 0; index < members.size(); ++index) {
            const SiteLayer& layer = members[index].layer;
            const std::optional<double> moveM = fit.movesM[index];
            if (!moveM || members[index].stored) continue;
            attempt(task, [&] {
                task.post([this, layer, moveM, replace = replacers.at(layer.id)(fit.site, *task.progress)] {
                    // The user may have removed it or placed it anew meanwhile.
                    if (std::ranges::count(siteLayers(), layer) == 0) return;
                    replace();
                    tellOfMove(layer, *moveM);
                });
            });
        }
    };
    start("The site's datum", work).fitsSite = true;
}

void Loader::tellOfMove(const SiteLayer& layer, double moveM) {
    const FileLayer* file = scene_.findFile(layer.id);
    const bool isHeldByHand = file != nullptr && file->model.request.placing.hand;
    if (layer.id > settledId_ || scene_.measurements.empty() || moveM < noticeableMoveM || isHeldByHand) return;
    notify(LogLevel::Warning,
           fmt::format("{}: It has moved {:.2f} m to follow the site's datum. Measurements stay where they were drawn.",
                       layer.name, moveM));
}

Loader::Replacer Loader::replacerOf(LayerId id) {
    using SitePointer = std::shared_ptr<const geo::Site>;
    if (const FileLayer* file = scene_.findFile(id)) {
        return [this, id, model = file->model](const SitePointer& site, Progress&) -> std::function<void()> {
            return [this, id, placement = models::placementOf(model, site), hand = model.request.placing.hand] {
                models::Model& now = scene_.findFile(id)->model;
                const bool wasMoved = now.request.placing.hand != hand;
                now.placement = wasMoved ? models::withHand(placement, now.request.placing.hand) : placement;
            };
        };
    }
    const std::string source = scene_.findSource(id)->source;
    if (scene_.findTerrain(id) != nullptr) {
        return [this, id, source](const SitePointer& site, Progress&) -> std::function<void()> {
            return [this, id, heights = terrain::openHeights(source, services_.network, site.get())] {
                scene_.findTerrain(id)->heights = heights;
            };
        };
    }
    if (scene_.findVectors(id) != nullptr) {
        const std::string fallbackCrs = asked_[id].fallbackCrs;
        return [=, this](const SitePointer& site, Progress& progress) -> std::function<void()> {
            const auto opened =
                geodrape::vectors::openVectors(source, fallbackCrs, services_.network, progress, site.get());
            return [this, id, data = opened.source] {
                scene_.findVectors(id)->data = data;
                if (scene_.chosen && scene_.chosen->layer == id) scene_.chosen.reset();
            };
        };
    }
    return [this, id, source](const SitePointer& site, Progress&) -> std::function<void()> {
        tiles::OpenedMap opened = geodrape::tiles::openMap(source, services_.feedContext(), site.get());
        return [this, id, tileSource = std::shared_ptr(std::move(opened.tileSource)), raster = opened.raster] {
            // The atlas keeps tiles by their layer's id, so a new id drops those that were warped the old way.
            MapLayer& layer = *scene_.findMap(id);
            layer.id = ++lastId_;
            layer.tileSource = tileSource;
            asked_[layer.id] = asked_[id];
            mapRasters_.erase(id);
            mapRasters_[layer.id] = raster;
            order_.set(layer.id, order_.rankOf(id));
        };
    };
}

}  // namespace geodrape::scene
