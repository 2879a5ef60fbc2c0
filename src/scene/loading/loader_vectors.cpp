#include "scene/camera/ground_camera.hpp"
#include "scene/loading/load_task.hpp"
#include "vectors/sources/vector_source.hpp"

namespace geodrape::scene {

void Loader::openVectors(const std::string& source, bool frame, const std::string& fallbackCrs) {
    const LayerId id = scene_.vectors.emplace_back(VectorLayer{{++lastId_, source}}).id;
    const auto open = [=, this, before = scene_.camera,
                       site = scene_.site](Progress& progress) -> std::function<void()> {
        return [=, this,
                opened = geodrape::vectors::openVectors(source, fallbackCrs, services_.network, progress, site.get())] {
            VectorLayer& layer = *scene_.findVectors(id);
            const auto isFile = [](const VectorLayer& one) { return !one.data || one.data->file; };
            const auto filesUnder = std::count_if(scene_.vectors.data(), &layer, isFile);
            layer.data = opened.source;
            layer.style = opened.style ? opened.style
                                       : std::make_shared<vectors::VectorStyle>(vectors::plainStyle(1, filesUnder));
            layer.byNight = opened.byNight;
            layer.parts = opened.parts;
            layer.opacity = opened.opacity;
            for (const std::string& warning : layer.data->warnings) notify(LogLevel::Warning, warning);
            const bool isWorld = layer.data->tiles && layer.data->focus.widthDeg() > 180;
            if (frame && scene_.camera == before && !isWorld) scene_.camera = aimAtGround(scene_, layer.data->focus);
        };
    };
    startSource(id, source, open);
    asked_[id].fallbackCrs = fallbackCrs;
    // A local file is waited for without a time limit, as a cloud is.
    tasks_.back().isFile = source.find("://") == std::string::npos && vectors::looksLikeVectors(source);
}

}  // namespace geodrape::scene
