#include "scene/loading/source_opener.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "demo/demo.hpp"
#include "scene/camera/framing.hpp"
#include "scene/camera/ground_camera.hpp"
#include "terrain/sources/height_source.hpp"
#include "tiles/sources/raster/raster_facts.hpp"
#include "vectors/sources/vector_source.hpp"

namespace geodrape::scene {

bool SourceOpener::checkRoomForMap(const std::string& source) {
    if (scene_.maps.size() < maxMapLayers) return true;
    const std::string cause = fmt::format("no more than {} maps can be stacked", maxMapLayers);
    notices_.postFailure(std::make_exception_ptr(InputError(tiles::withoutSecrets(source), cause)));
    return false;
}

void SourceOpener::openMap(const std::string& source, MapFraming framing) {
    if (!checkRoomForMap(source)) return;
    const LayerId id = ids_.next();
    const auto open = [this, id, source, framing, before = scene_.camera, site = scene_.site](Progress&) -> LoadStep {
        tiles::OpenedMap opened = tiles::openMap(source, services_.tileSourceContext(), site.get());
        return [=, this, tileSource = std::shared_ptr(std::move(opened.tileSource)), opacity = opened.opacity,
                raster = opened.raster] {
            if (raster) mapRasters_[id] = raster;
            scene_.findMap(id)->tileSource = tileSource;
            scene_.findMap(id)->opacity = opacity;
            const geo::GeoBox bounds = tileSource->info().focus.value_or(tileSource->info().bounds);
            if (framing == MapFraming::Stay || scene_.camera != before || bounds.widthDeg() > 180) return;
            scene_.camera = framing == MapFraming::FromOrbit ? frameEarth(bounds.middle(), scene_, viewport_)
                                                             : aimAtGround(scene_, viewport_, bounds);
        };
    };
    loads_.start(scene_.maps.emplace_back(MapLayer{{id, source}}), open);
}

void SourceOpener::addMap(std::string source, std::unique_ptr<tiles::MapTileSource> tileSource) {
    if (checkRoomForMap(source)) scene_.maps.push_back({{ids_.next(), std::move(source)}, std::move(tileSource)});
}

void SourceOpener::addDemoMap() {
    addMap(std::string(demoMapSource),
           tiles::makePaintedTileSource(demo::demoMapInfo(), demo::demoMapPainter(), services_.tileSourceContext()));
}

void SourceOpener::openTerrain(const std::string& source, bool frame) {
    const LayerId id = ids_.next();
    const auto open = [this, id, source, frame, before = scene_.camera, site = scene_.site](Progress&) -> LoadStep {
        return [=, this, heights = terrain::openHeights(source, services_.network, site.get())] {
            scene_.findTerrain(id)->heights = heights;
            scene_.findTerrain(id)->adds = heights->info.adds;
            if (const auto& raster = heights->info.raster) {
                for (const std::string& warning : raster->warnings)
                    notices_.post(LogLevel::Warning, heights->info.name + ": " + warning);
            }
            const geo::GeoBox bounds = heights->info.focus.value_or(heights->info.bounds);
            if (frame && scene_.camera == before && bounds.widthDeg() <= 180)
                scene_.camera = aimAtGround(scene_, viewport_, bounds, terrainPitchDeg);
        };
    };
    loads_.start(scene_.terrains.emplace_back(TerrainLayer{{id, source}}), open);
}

void SourceOpener::openVectors(const std::string& source, bool frame, const std::string& fallbackCrs) {
    const LayerId id = ids_.next();
    const auto open = [=, this, before = scene_.camera, site = scene_.site](Progress& progress) -> LoadStep {
        return [=, this, opened = vectors::openVectors(source, fallbackCrs, services_.network, progress, site.get())] {
            VectorLayer& layer = *scene_.findVectors(id);
            const auto isFile = [](const VectorLayer& one) { return !one.data || one.data->file; };
            const auto filesUnder = std::count_if(scene_.vectors.data(), &layer, isFile);
            layer.data = opened.source;
            layer.style = opened.style ? opened.style
                                       : std::make_shared<vectors::VectorStyle>(vectors::plainStyle(1, filesUnder));
            layer.byNight = opened.byNight;
            layer.parts = opened.parts;
            layer.opacity = opened.opacity;
            for (const std::string& warning : layer.data->warnings) notices_.post(LogLevel::Warning, warning);
            const bool isWorld = layer.data->tiles && layer.data->focus.widthDeg() > 180;
            if (frame && scene_.camera == before && !isWorld)
                scene_.camera = aimAtGround(scene_, viewport_, layer.data->focus);
        };
    };
    // A local file is read whole, and is waited for without a time limit, as a cloud is.
    const bool isLocalFile = source.find("://") == std::string::npos && vectors::looksLikeVectors(source);
    loads_.start(scene_.vectors.emplace_back(VectorLayer{{id, source}}), open, !isLocalFile);
    ProjectLayer request = ProjectLayer::of(source);
    request.fallbackCrs = fallbackCrs;
    loads_.setRequest(id, request);
}

std::shared_ptr<const tiles::RasterFacts> SourceOpener::rasterOfMap(LayerId map) const {
    const auto found = mapRasters_.find(map);
    return found == mapRasters_.end() ? nullptr : found->second;
}

Realigner SourceOpener::realignerOf(LayerId id) {
    using SitePointer = std::shared_ptr<const geo::Site>;
    const std::string source = scene_.findSource(id)->source;
    if (scene_.findTerrain(id) != nullptr) {
        return [this, id, source](const SitePointer& site, Progress&) -> LoadStep {
            return [this, id, heights = terrain::openHeights(source, services_.network, site.get())] {
                scene_.findTerrain(id)->heights = heights;
            };
        };
    }
    if (scene_.findVectors(id) != nullptr) {
        const ProjectLayer* request = loads_.requestOf(id);
        const std::string fallbackCrs = request != nullptr ? request->fallbackCrs : std::string();
        return [=, this](const SitePointer& site, Progress& progress) -> LoadStep {
            const auto opened = vectors::openVectors(source, fallbackCrs, services_.network, progress, site.get());
            return [this, id, data = opened.source] {
                scene_.findVectors(id)->data = data;
                if (scene_.chosen && scene_.chosen->layer == id) scene_.chosen.reset();
            };
        };
    }
    return [this, id, source](const SitePointer& site, Progress&) -> LoadStep {
        tiles::OpenedMap opened = tiles::openMap(source, services_.tileSourceContext(), site.get());
        return [this, id, tileSource = std::shared_ptr(std::move(opened.tileSource)), raster = opened.raster] {
            // The atlas keeps tiles by their layer's id, so a new id drops those that were warped the old way.
            MapLayer& layer = *scene_.findMap(id);
            layer.id = ids_.next();
            layer.tileSource = tileSource;
            if (const ProjectLayer* request = loads_.requestOf(id)) loads_.setRequest(layer.id, *request);
            mapRasters_.erase(id);
            mapRasters_[layer.id] = raster;
            order_.set(layer.id, order_.rankOf(id));
        };
    };
}

}  // namespace geodrape::scene
