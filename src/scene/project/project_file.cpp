#include "scene/project/project_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "base/atomic_file.hpp"
#include "base/text.hpp"
#include "formats/registry/format_registry.hpp"
#include "formats/table/text_decoding.hpp"
#include "models/place/place_evidence.hpp"
#include "net/url.hpp"
#include "scene/project/project_json.hpp"
#include "tiles/map_sources.hpp"
#include "vectors/sources/vector_source.hpp"

namespace geodrape::scene {
namespace {

namespace fs = std::filesystem;
using Rewrite = std::function<std::string(const std::string&)>;

/// Enough for the largest possible terrain edits as Base64, with a margin.
constexpr uint64_t largestProjectBytes = uint64_t{2} << 30U;

bool isNamedSource(const std::string& location) {
    const std::string name = lowerCase(location);
    return name == "world" || std::ranges::count(tiles::mapPresets(), name, &tiles::MapPreset::name) > 0 ||
           std::ranges::count(vectors::vectorPresets(), name, &vectors::VectorPreset::name) > 0 ||
           name == demoMapSource;
}

/// With links followed, as far as the path exists.
fs::path resolved(const fs::path& path) {
    std::error_code error;
    const fs::path absolute = fs::absolute(path, error);
    const fs::path canonical = fs::weakly_canonical(absolute, error);
    return error ? absolute.lexically_normal() : canonical;
}

std::string relativePath(const fs::path& path, const fs::path& folder) {
    const auto climbs = [](const fs::path& of) { return std::find(of.begin(), of.end(), "..") != of.end(); };
    // A link inside the project's folder moves with it, so it is not followed.
    std::error_code ignored;
    const fs::path absolute = fs::absolute(path, ignored);
    fs::path relative = absolute.lexically_normal().lexically_relative(folder);
    if (climbs(absolute) || climbs(relative))
        relative = (resolved(absolute.parent_path()) / absolute.filename()).lexically_relative(folder);
    return (isNamedSource(relative.string()) ? fs::path(".") / relative : relative).generic_string();
}

/// A style that the project holds itself needs no file.
std::string rewriteSettings(const ProjectLayer& layer, const Rewrite& path) {
    std::vector<std::string> kept;
    for (const std::string_view setting : split(layer.settings, ',')) {
        const size_t valueAt = setting.find('=') + 1;
        const std::string name = lowerCase(trimmed(setting.substr(0, valueAt)));
        const std::string value(trimmed(setting.substr(valueAt)));
        const std::string word = lowerCase(value);
        if (name == "style=" && layer.style) continue;
        const bool isStyleFile =
            name == "style=" && !word.empty() && word != "plain" && word != "day" && word != "night";
        const bool isPath = isStyleFile || (name == "crs=" && word.ends_with(".prj"));
        kept.push_back(isPath ? name + path(value) : std::string(setting));
    }
    return fmt::format("{}", fmt::join(kept, ","));
}

void rewriteLocations(Project& project, const Rewrite& path, const Rewrite& url) {
    const auto rewrite = [&](std::string& location) {
        location = net::isUrl(location) ? url(location) : path(location);
    };
    for (ProjectFile& file : project.files) std::ranges::for_each(file.paths, rewrite);
    for (auto* layers : {&project.maps, &project.terrains, &project.vectors}) {
        for (ProjectLayer& layer : *layers) {
            if (!isNamedSource(layer.location)) rewrite(layer.location);
            layer.settings = rewriteSettings(layer, path);
        }
    }
}

/// Replaces the path of a .prj file by its text, so that the project does not depend on the file.
void embedCrs(std::string& crs) {
    try {
        crs = models::crsOptionText(crs);
    } catch (const InputError&) {
        // Its path is kept, and the layer will say that it is missing.
        return;
    }
}

}  // namespace

bool looksLikeProject(const std::string& path) {
    return !net::isUrl(path) && formats::formatByExtension(path).holdsOnly(formats::DataKind::Project);
}

Project readProject(const fs::path& path, const KeyRing& keys) {
    const std::shared_ptr<const ByteSource> file = openFile(path);
    if (file->size() == 0) throw InputError(path.string(), "the file is empty");
    const std::string head = formats::decodeText(file->read(0, std::min<uint64_t>(file->size(), 4096)));
    if (!trimmed(head).starts_with('{')) throw InputError(path.string(), "it is not a geodrape project");
    if (file->size() > largestProjectBytes) throw InputError(path.string(), "a project may be at most 2 GB");

    Project project = parseProject(file->readAll(), path.string());
    const fs::path folder = resolved(path).parent_path();
    rewriteLocations(
        project, [&](const std::string& stored) { return (folder / stored).lexically_normal().string(); },
        [&](const std::string& stored) { return keys.urlFor(stored); });
    for (ProjectFile& one : project.files) {
        if (one.name.empty() && !one.paths.empty())
            one.name = fs::path(tiles::withoutSecrets(one.paths.front())).filename().string();
    }
    return project;
}

void writeProject(const fs::path& path, Project project, const KeyRing& keys) {
    const fs::path folder = resolved(path).parent_path();
    rewriteLocations(
        project, [&](const std::string& local) { return relativePath(local, folder); },
        [&](const std::string& url) { return project.keepsKeys ? url : keys.withPlaceholders(url); });
    for (ProjectFile& file : project.files) embedCrs(file.placing.crs);
    for (ProjectLayer& layer : project.vectors) embedCrs(layer.fallbackCrs);

    // Check first that it reads back, so that a project over a limit of the format never replaces a good file.
    Project trial = project;
    trial.edits.reset();
    parseProject(asBytes(projectJson(std::move(trial))), path.string() + " cannot be saved");
    writeFileAtomically(path, asBytes(projectJson(std::move(project))));
}

}  // namespace geodrape::scene
