#include <fmt/core.h>

#include <algorithm>
#include <condition_variable>

#include "net/request.hpp"
#include "scene/camera/framing.hpp"
#include "scene/camera/ground_camera.hpp"
#include "scene/loading/load_task.hpp"
#include "scene/project/key_ring.hpp"
#include "terrain/sources/height_source.hpp"
#include "tiles/sources/raster/raster_facts.hpp"

namespace geodrape::scene {
namespace {

/// Sleeps. Throws Cancelled if the thread is asked to stop meanwhile.
void sleepUnlessStopped(const std::stop_token& stop, std::chrono::seconds length) {
    std::mutex unshared;
    std::unique_lock lock(unshared);
    std::condition_variable_any().wait_for(lock, stop, length, [] { return false; });
    if (stop.stop_requested()) throw Cancelled();
}

}  // namespace

bool Loader::canAddMap(const std::string& source) {
    if (scene_.maps.size() < maxMapLayers) return true;
    const std::string cause = fmt::format("no more than {} maps can be stacked", maxMapLayers);
    report(std::make_exception_ptr(InputError(tiles::withoutSecrets(source), cause)));
    return false;
}

void Loader::openMap(const std::string& source, MapFraming framing) {
    if (!canAddMap(source)) return;
    // The layer takes its place in the stack now, whenever it is ready.
    const LayerId id = scene_.maps.emplace_back(MapLayer{{++lastId_, source}}).id;
    startSource(
        id, source,
        [this, id, source, framing, before = scene_.camera, site = scene_.site](Progress&) -> std::function<void()> {
            tiles::OpenedMap opened = geodrape::tiles::openMap(source, services_.feedContext(), site.get());
            return [=, this, tileSource = std::shared_ptr(std::move(opened.tileSource)), opacity = opened.opacity,
                    raster = opened.raster] {
                if (raster) mapRasters_[id] = raster;
                scene_.findMap(id)->tileSource = tileSource;
                scene_.findMap(id)->opacity = opacity;
                const geo::GeoBox bounds = tileSource->info().focus.value_or(tileSource->info().bounds);
                if (framing == MapFraming::Stay || scene_.camera != before || bounds.widthDeg() > 180) return;
                scene_.camera = framing == MapFraming::FromOrbit ? frameEarth(bounds.middle(), scene_)
                                                                 : aimAtGround(scene_, bounds);
            };
        });
}

void Loader::openTerrain(const std::string& source, bool frame) {
    const LayerId id = scene_.terrains.emplace_back(TerrainLayer{{++lastId_, source}}).id;
    startSource(
        id, source,
        [this, id, source, frame, before = scene_.camera, site = scene_.site](Progress&) -> std::function<void()> {
            return [=, this, heights = terrain::openHeights(source, services_.network, site.get())] {
                scene_.findTerrain(id)->heights = heights;
                scene_.findTerrain(id)->adds = heights->info.adds;
                if (const auto& raster = heights->info.raster) {
                    for (const std::string& warning : raster->warnings)
                        notify(LogLevel::Warning, heights->info.name + ": " + warning);
                }
                const geo::GeoBox bounds = heights->info.focus.value_or(heights->info.bounds);
                if (frame && scene_.camera == before && bounds.widthDeg() <= 180)
                    scene_.camera = aimAtGround(scene_, bounds, terrainPitchDeg);
            };
        });
}

void Loader::startSource(LayerId id, const std::string& source, SourceOpener open) {
    asked_[id] = ProjectLayer::of(source);
    order_.set(id, order_.rankFor(source));
    const auto work = [this, id, source, open = std::move(open)](Task& task, const std::stop_token& stop) {
        using namespace std::chrono_literals;
        requireKey(source);
        for (auto pause = 1s;; pause = std::min(2 * pause, 30s)) {
            try {
                return task.post([this, id, fillLayer = open(*task.progress)] {
                    scene_.findSource(id)->problem.clear();
                    fillLayer();
                    applyRequestedSettings(id);
                });
            } catch (const net::NetworkError& error) {
                task.post([this, id, &task, problem = std::string(error.what())] {
                    scene_.findSource(id)->problem = problem;
                    task.unattended = true;
                });
            }
            sleepUnlessStopped(stop, pause);
        }
    };
    start(tiles::withoutSecrets(source), work).source = id;
}

void Loader::addMap(std::string source, std::unique_ptr<tiles::MapTileSource> tileSource) {
    if (canAddMap(source)) scene_.maps.push_back({{++lastId_, std::move(source)}, std::move(tileSource)});
}

}  // namespace geodrape::scene
