#include "scene/settings.hpp"

#include <algorithm>
#include <filesystem>
#include <nlohmann/json.hpp>
#include <optional>

#include "base/atomic_file.hpp"
#include "base/byte_source.hpp"
#include "base/error.hpp"
#include "base/named_values.hpp"
#include "formats/json/json_reader.hpp"

namespace geodrape::scene {
namespace {

using SettingsJson = nlohmann::json;

constexpr int settingsFormatVersion = 1;
constexpr uint64_t largestSettingsBytes = 1U << 20U;
constexpr auto filteringNames = std::to_array<Named<Filtering>>({{Filtering::Automatic, "automatic"},
                                                                 {Filtering::Bilinear, "bilinear"},
                                                                 {Filtering::Trilinear, "trilinear"},
                                                                 {Filtering::Anisotropic, "anisotropic"}});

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
void readSetting(const formats::JsonValue& stored, Number& value, Range<Number> range) {
    if (stored.isNumber()) value = static_cast<Number>(std::clamp<double>(stored.number(), range.least, range.most));
}

void readSetting(const formats::JsonValue& stored, bool& value) {
    if (stored.isFlag()) value = stored.flag();
}

void readSetting(const formats::JsonValue& stored, std::filesystem::path& value) {
    if (stored.isText()) value = stored.text();
}

void readSetting(const formats::JsonValue& stored, Filtering& value) {
    for (const auto& [filtering, name] : filteringNames) {
        if (stored.isText() && stored.text() == name) value = filtering;
    }
}

SettingsJson settingsToJson(const Settings& settings) {
    SettingsJson json;
    forEachSetting(settings, [&]<class Value>(const char* key, const Value& value, auto...) {
        if constexpr (std::is_same_v<Value, Filtering>) {
            json[key] = nameIn(filteringNames, value);
        } else if constexpr (std::is_same_v<Value, std::filesystem::path>) {
            json[key] = value.string();
        } else {
            json[key] = value;
        }
    });
    return json;
}

/// Empty if the file is damaged.
std::optional<formats::JsonDocument> readStored(const std::filesystem::path& path) {
    std::error_code ignored;
    if (!std::filesystem::exists(path, ignored)) return formats::JsonDocument("{}", {});
    const auto file = openFile(path);
    if (file->size() > largestSettingsBytes) return std::nullopt;
    const Bytes text = file->readAll();
    std::optional<formats::JsonDocument> stored;
    try {
        stored = formats::JsonDocument(asText(text), {});
    } catch (const InputError&) {
        return std::nullopt;
    }
    const formats::JsonValue version = stored->root()["version"];
    if (version.isNumber() && version.number() > settingsFormatVersion) {
        throw InputError(path.string(), "these settings are from a newer geodrape, and are left as they are");
    }
    return stored;
}

}  // namespace

Settings loadSettings(const std::filesystem::path& path) {
    const std::optional<formats::JsonDocument> stored = readStored(path);
    if (!stored) throw InputError(path.string(), "the settings are damaged, so the defaults apply");
    Settings settings;
    forEachSetting(settings, [&](const char* key, auto& value, auto... range) {
        readSetting(stored->root()[key], value, range...);
    });
    return settings;
}

void saveSettings(const std::filesystem::path& path, const Settings& before, const Settings& after) {
    const std::optional<formats::JsonDocument> document = readStored(path);
    if (!document) {
        std::error_code ignored;
        std::filesystem::rename(path, std::filesystem::path(path) += ".damaged", ignored);
    }
    SettingsJson stored = document ? SettingsJson::parse(document->root().json()) : SettingsJson::object();
    const SettingsJson old = settingsToJson(before);
    const SettingsJson now = settingsToJson(after);
    for (const auto& [key, value] : now.items()) {
        if (value != old[key]) stored[key] = value;
    }
    stored["version"] = settingsFormatVersion;
    writeFileAtomically(path, asBytes(stored.dump(2, ' ', false, SettingsJson::error_handler_t::replace) + "\n"));
}

}  // namespace geodrape::scene
