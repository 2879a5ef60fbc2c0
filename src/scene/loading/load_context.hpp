#pragma once

#include <functional>
#include <memory>

#include "scene/loading/load_queue.hpp"
#include "scene/loading/opening_order.hpp"
#include "scene/notices.hpp"
#include "scene/scene.hpp"
#include "scene/services.hpp"
#include "scene/viewport.hpp"

namespace geodrape::scene {

/// Hands out layer ids. None is used twice, even in another project, since caches keep their data by it.
class LayerIds {
public:
    LayerId next() { return ++last_; }
    LayerId last() const { return last_; }

private:
    LayerId last_ = 0;
};

/// What the parts of the Loader share. Each keeps the references that it needs.
struct LoadContext {
    Scene& scene;
    Viewport& viewport;
    Services& services;
    Notices& notices;
    LoadQueue& queue;
    LayerIds& ids;
    OpeningOrder& order;
};

/// Georeferences one layer through the datum that all layers share (the site's), on a load's thread, and returns a
/// main-thread callback that puts the result into the scene.
using Realigner = std::function<LoadStep(const std::shared_ptr<const geo::Site>&, Progress&)>;

}  // namespace geodrape::scene
