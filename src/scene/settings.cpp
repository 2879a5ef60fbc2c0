#include "scene/settings.hpp"

#include <algorithm>
#include <filesystem>
#include <nlohmann/json.hpp>

#include "base/byte_source.hpp"
#include "base/error.hpp"
#include "base/file_handle.hpp"

namespace geodrape::scene {
namespace {

using SettingsJson = nlohmann::json;

constexpr int settingsFormatVersion = 1;
constexpr uint64_t largestSettingsBytes = 1U << 20U;
constexpr std::array<std::string_view, 4> filteringNames{"automatic", "bilinear", "trilinear", "anisotropic"};

/// Calls visit(key, value) or visit(key, value, range) for each setting.
template <class AnySettings, class Visitor>
void forEachSetting(AnySettings& settings, const Visitor& visit) {
    auto& [detail, cache, window] = settings;
    visit("texel_px", detail.texelPx, detail.texelPxRange);
    visit("max_zoom", detail.maxZoom, detail.maxZoomRange);
    visit("filtering", detail.filtering);
    visit("point_budget_millions", detail.pointBudgetMillions, detail.pointBudgetRange);
    visit("point_size", detail.pointSize, detail.pointSizeRange);
    visit("point_gap_px", detail.pointGapPx, detail.pointGapRange);
    visit("edge_shading", detail.edgeShading, detail.edgeShadingRange);
    visit("terrain_error_px", detail.terrainErrorPx, detail.terrainErrorRange);
    visit("terrain_cell_px", detail.terrainCellPx, detail.terrainCellRange);
    visit("target_fps", detail.targetFps, detail.targetFpsRange);
    visit("anti_aliasing", detail.antiAliasing);
    visit("tint_by_zoom", detail.tintByZoom);
    visit("tile_borders", detail.tileBorders);
    visit("memory_mb", cache.memoryMb, cache.memoryMbRange);
    visit("atlas_slots", cache.atlasSlots, cache.atlasSlotsRange);
    visit("sparse_atlas", cache.sparseAtlas);
    visit("disk_mb", cache.diskMb, cache.diskMbRange);
    visit("connections", cache.connections, cache.connectionsRange);
    visit("show_panels", window.showPanels);
    visit("feet", window.feet);
    visit("last_folder", window.lastFolder);
}

template <class Number>
void readSetting(const SettingsJson& stored, Number& value, Range<Number> range) {
    if (stored.is_number()) value = static_cast<Number>(std::clamp<double>(stored, range.least, range.most));
}

void readSetting(const SettingsJson& stored, bool& value) {
    if (stored.is_boolean()) value = stored;
}

void readSetting(const SettingsJson& stored, std::string& value) {
    if (stored.is_string()) value = stored;
}

void readSetting(const SettingsJson& stored, Filtering& value) {
    const auto* name = std::ranges::find(filteringNames, stored.is_string() ? stored.get<std::string>() : "");
    if (name != filteringNames.end()) value = static_cast<Filtering>(name - filteringNames.begin());
}

SettingsJson settingsToJson(const Settings& settings) {
    SettingsJson json;
    forEachSetting(settings, [&]<class Value>(const char* key, const Value& value, auto...) {
        if constexpr (std::is_same_v<Value, Filtering>) {
            json[key] = filteringNames.at(static_cast<size_t>(value));
        } else {
            json[key] = value;
        }
    });
    return json;
}

/// Not an object if the file is damaged.
SettingsJson readStored(const std::string& path) {
    std::error_code ignored;
    if (!std::filesystem::exists(path, ignored)) return SettingsJson::object();
    const auto file = openFile(path);
    SettingsJson stored =
        file->size() <= largestSettingsBytes ? SettingsJson::parse(file->readAll(), nullptr, false) : SettingsJson();
    if (stored.contains("version") && stored["version"].is_number() && stored["version"] > settingsFormatVersion) {
        throw InputError(path, "these settings are from a newer geodrape, and are left as they are");
    }
    return stored;
}

}  // namespace

Settings loadSettings(const std::string& path) {
    const SettingsJson stored = readStored(path);
    if (!stored.is_object()) throw InputError(path, "the settings are damaged, so the defaults apply");
    Settings settings;
    forEachSetting(settings, [&](const char* key, auto& value, auto... range) {
        if (stored.contains(key)) readSetting(stored[key], value, range...);
    });
    return settings;
}

void saveSettings(const std::string& path, const Settings& before, const Settings& after) {
    SettingsJson stored = readStored(path);
    if (!stored.is_object()) {
        std::error_code ignored;
        std::filesystem::rename(path, path + ".damaged", ignored);
        stored = SettingsJson::object();
    }
    const SettingsJson old = settingsToJson(before);
    const SettingsJson now = settingsToJson(after);
    for (const auto& [key, value] : now.items()) {
        if (value != old[key]) stored[key] = value;
    }
    stored["version"] = settingsFormatVersion;
    writeFileAtomically(path, asBytes(stored.dump(2, ' ', false, SettingsJson::error_handler_t::replace) + "\n"));
}

}  // namespace geodrape::scene
