#include "scene/loading/site_aligner.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "models/model_files.hpp"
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

std::vector<SiteLayer> SiteAligner::layers() const {
    std::vector<SiteLayer> all;
    for (const FileLayer& file : scene_.files) {
        if (!file.isPreview) all.push_back({file.id, file.model.request.name, layerCrsOf(file.model.placement)});
    }
    for (const TerrainLayer& layer : scene_.terrains) {
        if (layer.heights) all.push_back({layer.id, layer.name(), layerCrsOf(layer.heights->info.raster)});
    }
    for (const MapLayer& layer : scene_.maps) {
        if (const auto raster = sources_.rasterOfMap(layer.id))
            all.push_back({layer.id, layer.name(), layerCrsOf(raster)});
    }
    for (const VectorLayer& layer : scene_.vectors) {
        if (layer.data) all.push_back({layer.id, layer.name(), layer.data->crs});
    }
    std::erase_if(all, [](const SiteLayer& layer) { return layer.crs.empty(); });
    std::ranges::stable_sort(all, {}, [this](const SiteLayer& layer) { return order_.rankOf(layer.id); });
    return all;
}

void SiteAligner::restore(const std::vector<ProjectSite>& stored, const std::map<LayerId, ProjectFile>& files) {
    order_ = {};
    absentSetters_.clear();
    setters_ = stored;
    isStale_ = true;
    for (const ProjectSite& setter : stored) absentSetters_[order_.nextRank()] = setter;
    for (const auto& [id, file] : files) order_.set(id, file.placing.hand ? OpeningOrder::last : order_.nextRank());
    const auto rank = [this](const auto& stack) {
        for (const SourceLayer& layer : stack) order_.set(layer.id, order_.nextRank());
    };
    rank(scene_.terrains);
    rank(scene_.maps);
    rank(scene_.vectors);
    // Without a stored site, its measurements were drawn on layers that each went to WGS84 by their own shift.
    if (stored.empty()) settledId_ = ids_.last();
}

void SiteAligner::matchStoredSite() {
    if (absentSetters_.empty()) return;
    for (const SiteLayer& layer : layers()) {
        std::erase_if(absentSetters_, [&](const auto& setter) {
            const auto matches = [&](const auto& crs) { return toStored(crs->own) == setter.second; };
            if (std::ranges::none_of(layer.crs, matches)) return false;
            order_.set(layer.id, std::min(setter.first, order_.rankOf(layer.id)));
            return true;
        });
    }
}

void SiteAligner::update() {
    if (queue_.isActive(fitting_)) return;
    matchStoredSite();
    const std::vector<SiteLayer> open = layers();
    if (!std::exchange(isStale_, false) && open == fitted_) {
        if (queue_.running().empty()) settledId_ = ids_.last();
        return;
    }
    fitted_ = open;
    std::vector<SiteMember> members;
    members.reserve(absentSetters_.size() + open.size());
    for (const auto& [rank, setter] : absentSetters_) members.push_back({rank, {}, setter});
    for (const SiteLayer& layer : open) members.push_back({order_.rankOf(layer.id), layer});
    std::ranges::stable_sort(members, {}, &SiteMember::rank);
    if (members.empty()) {
        scene_.site = nullptr;
        setters_.clear();
        return;
    }
    std::map<LayerId, Realigner> realigners;
    for (const SiteLayer& layer : open) {
        const FileLayer* file = scene_.findFile(layer.id);
        realigners[layer.id] = file != nullptr ? files_.realignerOf(*file) : sources_.realignerOf(layer.id);
    }

    const auto work = [this, members, realigners](LoadTask& task, const std::stop_token&) {
        std::vector<geo::LayerCrsList> systems(members.size());
        std::ranges::transform(members, systems.begin(), systemsOf);
        const geo::SiteFit fit = geo::fitSite(systems);
        task.post([this, site = fit.site, found = findSetters(systems, *fit.site)] {
            if (!scene_.site || *site != *scene_.site) scene_.site = site;
            // While layers of the project are absent, those that are open may be all in one system.
            if (absentSetters_.empty() || !found.empty()) setters_ = found;
        });
        for (size_t index = 0; index < members.size(); ++index) {
            const SiteLayer& layer = members[index].layer;
            const std::optional<double> moveM = fit.movesM[index];
            if (!moveM || members[index].stored) continue;
            task.attempt([&] {
                task.post([this, layer, moveM, realign = realigners.at(layer.id)(fit.site, *task.progress())] {
                    // The user may have removed it or placed it anew meanwhile.
                    if (std::ranges::count(layers(), layer) == 0) return;
                    realign();
                    warnOfMove(layer, *moveM);
                });
            });
        }
    };
    fitting_ = queue_.start("The site's datum", work);
}

void SiteAligner::warnOfMove(const SiteLayer& layer, double moveM) {
    const FileLayer* file = scene_.findFile(layer.id);
    const bool isHeldByHand = file != nullptr && file->model.request.placing.hand;
    if (layer.id > settledId_ || scene_.measurements.empty() || moveM < noticeableMoveM || isHeldByHand) return;
    notices_.post(
        LogLevel::Warning,
        fmt::format("{}: It has moved {:.2f} m to follow the site's datum. Measurements stay where they were drawn.",
                    layer.name, moveM));
}

}  // namespace geodrape::scene
