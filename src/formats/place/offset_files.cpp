#include "formats/place/offset_files.hpp"

#include <algorithm>
#include <filesystem>
#include <pugixml.hpp>
#include <vector>

#include "base/byte_source.hpp"
#include "base/error.hpp"
#include "base/text.hpp"
#include "formats/table/text_decoding.hpp"

namespace geodrape::formats {
namespace {

namespace fs = std::filesystem;

/// Tiles lie in Data/Tile_+000_+000 of a ContextCapture export, and Pix4D's in 2_densification/3d_mesh or below.
constexpr int maxFoldersUp = 3;
constexpr std::string_view pix4dEnding = "_offset.xyz";

std::vector<std::string_view> wordsOf(std::string_view text) {
    constexpr std::string_view gaps = " \t\r\n,;";
    std::vector<std::string_view> words;
    for (size_t start = text.find_first_not_of(gaps); start != std::string_view::npos;) {
        const size_t end = text.find_first_of(gaps, start);
        words.push_back(text.substr(start, end - start));
        start = text.find_first_not_of(gaps, end);
    }
    return words;
}

/// Parses exactly two or three numbers.
std::optional<glm::dvec3> parseVector(std::string_view text) {
    const std::vector<std::string_view> words = wordsOf(text);
    if (words.size() < 2 || words.size() > 3) return std::nullopt;
    glm::dvec3 vector(0);
    for (int axis = 0; const std::string_view word : words) {
        const std::optional<double> number = parseNumber(word);
        if (!number) return std::nullopt;
        vector[axis++] = *number;
    }
    return vector;
}

/// "WGS84 UTM 17N" as an EPSG code.
std::optional<int> parseUtmZone(std::string_view line) {
    const std::string lower = lowerCase(line);
    const std::vector<std::string_view> words = wordsOf(lower);
    if (words.size() != 3 || words[0] != "wgs84" || words[1] != "utm") return std::nullopt;
    const char hemisphere = words[2].back();
    const double zone = parseNumber(words[2].substr(0, words[2].size() - 1)).value_or(0);
    if (zone < 1 || zone > 60 || (hemisphere != 'n' && hemisphere != 's')) return std::nullopt;
    return (hemisphere == 'n' ? 32600 : 32700) + static_cast<int>(zone);
}

bool isFile(const fs::path& path) {
    std::error_code ignored;
    return fs::is_regular_file(path, ignored);
}

/// Empty where there is no such file, or it cannot be read.
std::string textOf(const fs::path& path) {
    try {
        return isFile(path) ? readSidecarText(path) : "";
    } catch (const InputError&) {
        return "";
    }
}

std::string unusableWarning(const fs::path& path) {
    return printable(path.filename().string()) + " is empty or damaged and was not used, so the place may be wrong.";
}

std::optional<OffsetSidecar> withSource(std::optional<OffsetSidecar> sidecar, std::string_view maker,
                                        const fs::path& path) {
    if (sidecar) sidecar->source = std::string(maker) + printable(path.filename().string());
    return sidecar;
}

/// Searches folders for an offset sidecar, and warns of each file that is clearly one but cannot be used.
class SidecarSearch {
public:
    explicit SidecarSearch(std::vector<std::string>& warnings) : warnings_(warnings) {}

    std::optional<OffsetSidecar> findIn(const fs::path& folder, const std::string& stem, int foldersUp) {
        const fs::path pix4dFolder = folder / "1_initial" / "params";
        std::optional<OffsetSidecar> sidecar = foldersUp == 0 ? findMetadata(folder / (stem + ".xml")) : std::nullopt;
        if (!sidecar && foldersUp == 0) sidecar = findOdm(folder);
        if (!sidecar && foldersUp <= 1) sidecar = findOdm(folder / "odm_georeferencing");
        if (!sidecar) sidecar = findPix4dByName(folder, stem);
        if (!sidecar) sidecar = findPix4dByName(pix4dFolder, stem);
        if (!sidecar && foldersUp > 0) sidecar = findPix4dAlone(pix4dFolder);
        if (!sidecar) sidecar = findMetadata(folder / "metadata.xml");
        return sidecar;
    }

private:
    void noteIfThere(const fs::path& path) {
        if (isFile(path) && std::ranges::count(warnings_, unusableWarning(path)) == 0)
            warnings_.push_back(unusableWarning(path));
    }

    std::optional<OffsetSidecar> findOdm(const fs::path& folder) {
        for (const char* name : {"coords.txt", "odm_georeferencing_model_geo.txt"}) {
            std::optional<OffsetSidecar> sidecar = parseOdmCoords(textOf(folder / name));
            if (sidecar && sidecar->crs.empty()) sidecar->crs = trimmed(textOf(folder / "proj.txt"));
            if (sidecar) return withSource(sidecar, "OpenDroneMap's ", name);
            // Anywhere else, a coords.txt may be anything.
            if (folder.filename() == "odm_georeferencing") noteIfThere(folder / name);
        }
        return std::nullopt;
    }

    std::optional<OffsetSidecar> readPix4d(const fs::path& folder, const std::string& project) {
        const fs::path path = folder / (project + std::string(pix4dEnding));
        std::optional<OffsetSidecar> sidecar = parsePix4dOffset(textOf(path));
        if (!sidecar) noteIfThere(path);
        for (const char* ending : {"_wkt.prj", ".prj"}) {
            if (sidecar && sidecar->crs.empty()) sidecar->crs = trimmed(textOf(folder / (project + ending)));
        }
        return withSource(sidecar, "Pix4D's ", path);
    }

    /// Pix4D starts the name of every export with the project's.
    std::optional<OffsetSidecar> findPix4dByName(const fs::path& folder, std::string project) {
        while (!project.empty()) {
            if (std::optional<OffsetSidecar> sidecar = readPix4d(folder, project)) return sidecar;
            const size_t gap = project.find_last_of("_-. ");
            project.resize(gap == std::string::npos ? 0 : gap);
        }
        return std::nullopt;
    }

    /// The only offset file in Pix4D's own folder applies even to an export that has been renamed.
    std::optional<OffsetSidecar> findPix4dAlone(const fs::path& folder) {
        std::vector<std::string> projects;
        std::error_code error;
        for (fs::directory_iterator entry(folder, error); !error && entry != fs::directory_iterator();
             entry.increment(error)) {
            const std::string name = entry->path().filename().string();
            if (name.ends_with(pix4dEnding)) projects.push_back(name.substr(0, name.size() - pix4dEnding.size()));
        }
        return projects.size() == 1 ? readPix4d(folder, projects.front()) : std::nullopt;
    }

    std::optional<OffsetSidecar> findMetadata(const fs::path& path) {
        const std::string text = textOf(path);
        const std::optional<OffsetSidecar> sidecar = parseModelMetadata(text);
        if (!sidecar && text.find("<SRS") != std::string::npos) noteIfThere(path);
        return withSource(sidecar, "", path);
    }

    std::vector<std::string>& warnings_;
};

}  // namespace

std::optional<OffsetSidecar> parseOdmCoords(std::string_view text) {
    text = trimmed(text);
    const std::vector<std::string_view> lines = split(text, text.find('\n') == std::string_view::npos ? '\r' : '\n');
    const std::optional<glm::dvec3> offset = lines.size() > 1 ? parseVector(lines[1]) : std::nullopt;
    if (!offset) return std::nullopt;
    OffsetSidecar sidecar{.offset = {offset->x, offset->y, 0}};
    if (const std::optional<int> code = parseUtmZone(lines[0])) {
        sidecar.crs = "EPSG:" + std::to_string(*code);
    } else if (lines[0].starts_with("+proj=") || lines[0].starts_with("EPSG:")) {
        sidecar.crs = trimmed(lines[0]);
    } else if (!lowerCase(lines[0]).starts_with("wgs84")) {
        return std::nullopt;
    }
    return sidecar;
}

std::optional<OffsetSidecar> parsePix4dOffset(std::string_view text) {
    const std::optional<glm::dvec3> offset = parseVector(text);
    return offset ? std::optional(OffsetSidecar{.offset = *offset}) : std::nullopt;
}

std::optional<OffsetSidecar> parseModelMetadata(std::string_view text) {
    pugi::xml_document document;
    // A text that was cut short is still read as far as it goes.
    document.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
    const std::string_view system = trimmed(document.document_element().child_value("SRS"));
    const std::optional<glm::dvec3> offset = parseVector(document.document_element().child_value("SRSOrigin"));
    // With the system but not the offset that goes with it, the model would land far off.
    const bool offsetIsDamaged = !offset && !trimmed(document.document_element().child_value("SRSOrigin")).empty();
    if ((system.empty() && !offset) || offsetIsDamaged) return std::nullopt;

    OffsetSidecar sidecar{.offset = offset.value_or(glm::dvec3(0))};
    const std::optional<glm::dvec3> latLon =
        lowerCase(system).starts_with("enu:") ? parseVector(system.substr(4)) : std::nullopt;
    if (latLon && std::abs(latLon->x) <= 90 && std::abs(latLon->y) <= 360) {
        sidecar.origin = geo::Geodetic{latLon->x, latLon->y, latLon->z};
    } else {
        sidecar.crs = system;
    }
    return sidecar;
}

std::optional<OffsetSidecar> findOffsetSidecar(const fs::path& modelPath, std::vector<std::string>& warnings) {
    std::error_code ignored;
    const fs::path path = fs::absolute(modelPath, ignored).lexically_normal();
    fs::path folder = path.parent_path();
    for (int foldersUp = 0; foldersUp <= maxFoldersUp; ++foldersUp, folder = folder.parent_path()) {
        if (std::optional<OffsetSidecar> sidecar =
                SidecarSearch(warnings).findIn(folder, path.stem().string(), foldersUp))
            return sidecar;
    }
    return std::nullopt;
}

std::string findPrjText(const fs::path& modelPath, std::vector<std::string>& warnings) {
    for (const char* ending : {".prj", ".PRJ"}) {
        for (const fs::path& path :
             {fs::path(modelPath).replace_extension(ending), fs::path(modelPath).concat(ending)}) {
            if (!isFile(path)) continue;
            std::string text(trimmed(textOf(path)));
            if (text.empty()) warnings.push_back(unusableWarning(path));
            return text;
        }
    }
    return "";
}

bool hasSidecarName(const fs::path& path) {
    const std::string name = lowerCase(path.filename().string());
    return name.ends_with(pix4dEnding) || name == "coords.txt" || name == "proj.txt" ||
           name == "odm_georeferencing_model_geo.txt";
}

std::string readSidecarText(const fs::path& path) {
    const std::shared_ptr<const ByteSource> file = openFile(path);
    return decodeText(file->read(0, std::min<uint64_t>(file->size(), 64 << 10)));
}

}  // namespace geodrape::formats
