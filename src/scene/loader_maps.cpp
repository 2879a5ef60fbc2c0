#include <fmt/core.h>

#include <algorithm>
#include <condition_variable>

#include "net/request.hpp"
#include "scene/framing.hpp"
#include "scene/load_task.hpp"

namespace geodrape {
namespace {

/// Throws Cancelled if the thread is asked to stop meanwhile.
void rest(const std::stop_token& stop, std::chrono::seconds length) {
    std::mutex unshared;
    std::unique_lock lock(unshared);
    std::condition_variable_any().wait_for(lock, stop, length, [] { return false; });
    if (stop.stop_requested()) throw Cancelled();
}

}  // namespace

bool Loader::hasRoomForMap(const std::string& source) {
    if (scene_.maps.size() < maxMapLayers) return true;
    const std::string cause = fmt::format("no more than {} maps can be stacked", maxMapLayers);
    report(std::make_exception_ptr(InputError(withoutSecrets(source), cause)));
    return false;
}

void Loader::openMap(const std::string& source, MapFraming framing) {
    if (!hasRoomForMap(source)) return;
    // The layer takes its place in the stack now, whenever it is ready.
    const LayerId id = scene_.maps.emplace_back(MapLayer{++lastId_, source}).id;
    const auto work = [this, source, framing, before = scene_.camera](Task& task, const std::stop_token& stop) {
        OpenedMap opened = openPatiently(task, source, stop);
        task.post([=, this, &task, feed = std::shared_ptr(std::move(opened.feed)), opacity = opened.opacity] {
            *scene_.findMap(*task.map) = {*task.map, source, feed, opacity, scene_.findMap(*task.map)->visible};
            const GeoBox bounds = feed->info().focus.value_or(feed->info().bounds);
            if (framing == MapFraming::Stay || scene_.camera != before || bounds.widthDeg() > 180) return;
            scene_.camera = frameGround(bounds, scene_);
            if (framing == MapFraming::FromOrbit) scene_.camera = frameEarth(scene_.camera.eye, scene_);
        });
    };
    start(withoutSecrets(source), work).map = id;
}

OpenedMap Loader::openPatiently(Task& task, const std::string& source, const std::stop_token& stop) {
    using namespace std::chrono_literals;
    for (auto pause = 1s;; pause = std::min(2 * pause, 30s)) {
        try {
            return geodrape::openMap(source, services_.feedContext());
        } catch (const NetworkError& error) {
            task.post([this, &task, problem = std::string(error.what())] {
                scene_.findMap(*task.map)->problem = problem;
                task.unattended = true;
            });
        }
        rest(stop, pause);
    }
}

void Loader::addMap(std::string source, std::unique_ptr<TileFeed> feed) {
    if (hasRoomForMap(source)) scene_.maps.push_back({++lastId_, std::move(source), std::move(feed)});
}

}  // namespace geodrape
