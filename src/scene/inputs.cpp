#include "scene/inputs.hpp"

#include <filesystem>

#include "base/byte_source.hpp"
#include "base/text.hpp"
#include "tiles/sources/source_spec.hpp"

namespace geodrape::scene {
namespace {

namespace fs = std::filesystem;

bool isPartOfVrt(const fs::path& path, const fs::path& vrt) {
    std::error_code ignored;
    if (lowerCase(vrt.extension().string()) != ".vrt" || !fs::is_regular_file(vrt, ignored)) return false;
    const Bytes bytes = openFile(vrt)->readAll();
    const std::string_view text = asText(bytes);
    constexpr std::string_view closing = "</Source";
    for (size_t end = text.find(closing); end != std::string_view::npos; end = text.find(closing, end + 1)) {
        const size_t start = text.rfind('>', end) + 1;
        const fs::path part = trimmed(text.substr(start, end - start));
        if (fs::equivalent(vrt.parent_path() / part, path, ignored) || fs::equivalent(part, path, ignored)) return true;
    }
    return false;
}

}  // namespace

std::vector<std::string> inputsOf(const Scene& scene) {
    std::vector<std::string> inputs;
    for (const FileLayer& file : scene.files)
        inputs.insert(inputs.end(), file.model.request.files.begin(), file.model.request.files.end());
    const auto add = [&](const auto& layers) {
        for (const SourceLayer& layer : layers) inputs.push_back(layer.source);
    };
    add(scene.maps);
    add(scene.terrains);
    add(scene.vectors);
    return inputs;
}

void refuseToOverwrite(const fs::path& path, const std::vector<std::string>& sources) {
    std::error_code ignored;
    if (!fs::is_regular_file(path, ignored)) return;
    for (const std::string& source : sources) {
        const fs::path location = tiles::locationOf(source);
        if (fs::equivalent(location, path, ignored) || isPartOfVrt(path, location))
            throw InputError(path.string(), "it is one of the inputs; choose another name for the result");
    }
}

}  // namespace geodrape::scene
