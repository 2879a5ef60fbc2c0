#include "scene/loading/source_loads.hpp"

#include <chrono>
#include <condition_variable>
#include <mutex>
#include <utility>

#include "base/backoff.hpp"
#include "net/request.hpp"
#include "scene/project/key_ring.hpp"
#include "scene/project/stored_layers.hpp"

namespace geodrape::scene {
namespace {

constexpr Backoff sourceBackoff{.first = std::chrono::seconds(1), .longest = std::chrono::seconds(30)};

/// Sleeps. Throws Cancelled if the thread is asked to stop meanwhile.
void sleepUnlessStopped(const std::stop_token& stop, Backoff::Delay length) {
    std::mutex unshared;
    std::unique_lock lock(unshared);
    std::condition_variable_any().wait_for(lock, stop, length, [] { return false; });
    if (stop.stop_requested()) throw Cancelled();
}

}  // namespace

void SourceLoads::start(const SourceLayer& layer, Opener open, bool hasTimeLimit) {
    const LayerId id = layer.id;
    setRequest(id, ProjectLayer::of(layer.source));
    order_.set(id, order_.rankFor(layer.source));
    const auto work = [this, id, source = layer.source, open = std::move(open)](LoadTask& task,
                                                                                const std::stop_token& stop) {
        requireKey(source);
        for (int failures = 1;; ++failures) {
            try {
                return task.post([this, id, fillLayer = open(*task.progress())] {
                    scene_.findSource(id)->problem.clear();
                    fillLayer();
                    applyRequestedSettings(id);
                });
            } catch (const net::NetworkError& error) {
                task.post([this, id, &task, problem = std::string(error.what())] {
                    scene_.findSource(id)->problem = problem;
                    task.leaveUnattended();
                });
            }
            sleepUnlessStopped(stop, sourceBackoff.delayAfter(failures));
        }
    };
    const std::string name = tiles::withoutSecrets(layer.source);
    queue_.start(name, work,
                 {.onFailure = [this, id](const std::string& problem) { return giveUp(id, problem); },
                  .onCancel = [this, id, name] { giveUp(id, name + ": cancelled"); },
                  .isObsolete = [this, id] { return scene_.findSource(id) == nullptr; },
                  .hasTimeLimit = hasTimeLimit});
}

void SourceLoads::setRequest(LayerId id, const ProjectLayer& request, MissingHandler onMissing) {
    requests_[id] = {request, std::move(onMissing)};
}

const ProjectLayer* SourceLoads::requestOf(LayerId id) const {
    const auto found = requests_.find(id);
    return found == requests_.end() ? nullptr : &found->second.layer;
}

void SourceLoads::applyRequestedSettings(LayerId id) {
    const ProjectLayer& request = requests_.at(id).layer;
    if (MapLayer* layer = scene_.findMap(id)) applyStored(*layer, request);
    if (TerrainLayer* layer = scene_.findTerrain(id)) applyStored(*layer, request);
    if (VectorLayer* layer = scene_.findVectors(id)) applyStored(*layer, request);
}

bool SourceLoads::giveUp(LayerId id, const std::string& problem) {
    const MissingHandler& onMissing = requests_.at(id).onMissing;
    if (!onMissing) {
        scene_.removeSource(id);
        return false;
    }
    if (SourceLayer* layer = scene_.findSource(id)) layer->problem = problem;
    onMissing(id, problem);
    return true;
}

}  // namespace geodrape::scene
