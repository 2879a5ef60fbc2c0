#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <set>
#include <utility>

#include "formats/registry/format_detection.hpp"
#include "formats/registry/format_registry.hpp"
#include "formats/table/column_names.hpp"
#include "models/model_files.hpp"
#include "net/url.hpp"

namespace geodrape::models {
namespace {

namespace fs = std::filesystem;

constexpr int maxFolderDepth = 4;
constexpr size_t maxFolderEntries = 200'000;
constexpr size_t maxLeftOutNamed = 5;

/// The files under a folder that have the name of a cloud or mesh, in order.
std::vector<std::string> listFolder(const std::string& folder) {
    std::vector<std::string> files;
    std::error_code error;
    size_t seen = 0;
    for (fs::recursive_directory_iterator entry(folder, fs::directory_options::skip_permission_denied, error);
         !error && entry != fs::recursive_directory_iterator(); entry.increment(error)) {
        if (++seen > maxFolderEntries)
            throw InputError(folder, fmt::format("the folder has more than {} entries", maxFolderEntries));
        const std::string path = entry->path().string();
        const bool hidden = entry->path().filename().string().starts_with('.');
        if (hidden || entry.depth() >= maxFolderDepth) entry.disable_recursion_pending();
        std::error_code ignored;
        if (!hidden && formats::formatByExtension(path).isCloudOrMesh() && !formats::hasSidecarName(path) &&
            !entry->is_directory(ignored))
            files.push_back(path);
    }
    if (error) throw InputError(folder, error.message());
    std::ranges::sort(files);
    return files;
}

std::string nameOf(const std::string& file) {
    const fs::path path =
        net::isUrl(file) ? fs::path(file.substr(0, file.find_first_of("?#"))) : fs::absolute(file).lexically_normal();
    return (path.has_filename() ? path.filename() : path.parent_path().filename()).string();
}

/// Files that can share one model.
struct Group {
    /// Only files with the same key are grouped. Empty for clouds; for a mesh, its folder and format, or its own path
    /// if it was named alone.
    std::string groupKey;
    /// The distinct georeferencing found in the files, all of it equivalent.
    std::vector<PlaceEvidence> evidence;
    std::vector<std::string> files;
};

class Planner {
public:
    Planner(const PlacingOptions& placing, const std::string& columns) : placing_(placing), columns_(columns) {}

    void add(const std::string& path) {
        std::error_code ignored;
        if (net::isUrl(path)) {
            groups_.push_back({.groupKey = path, .files = {path}});
        } else if (fs::is_directory(path, ignored)) {
            addFolder(path);
        } else if (!isOffsetFile(path)) {
            addFile(path, "");
        } else if (sidecar_.empty()) {
            sidecar_ = path;
        }
    }

    std::vector<ModelRequest> finish(const std::vector<std::string>& paths) {
        if (groups_.empty() && !sidecar_.empty())
            throw InputError(sidecar_, "it holds the offset of a model, not points; open the model");
        if (leftOut_.size() > maxLeftOutNamed + 1) {
            leftOut_[maxLeftOutNamed] = fmt::format("{} more files are left out.", leftOut_.size() - maxLeftOutNamed);
            leftOut_.resize(maxLeftOutNamed + 1);
        }
        std::vector<ModelRequest> requests;
        for (Group& group : groups_) {
            std::string name = nameOf(group.files.front());
            if (group.files.size() > 1) {
                name = paths.size() == 1 && groups_.size() == 1
                           ? nameOf(paths.front())
                           : fmt::format("{} and {} more", name, group.files.size() - 1);
            }
            requests.push_back({name, std::move(group.files), placing_, columns_, std::exchange(leftOut_, {})});
        }
        return requests;
    }

private:
    /// A table of points may also be called coords.txt, so the content is checked too.
    static bool isOffsetFile(const std::string& path) {
        if (!formats::hasSidecarName(path)) return false;
        const std::string text = formats::readSidecarText(path);
        return formats::parsePix4dOffset(text) || formats::parseOdmCoords(text);
    }

    void addFolder(const std::string& folder) {
        std::string firstFault;
        size_t opened = 0;
        for (const std::string& file : listFolder(folder)) {
            try {
                addFile(file, folder);
                ++opened;
            } catch (const InputError& error) {
                if (firstFault.empty()) firstFault = error.what();
                // Folders are full of notes and logs.
                if (formats::extensionOf(file) != ".txt")
                    leftOut_.push_back(fmt::format("A file is left out: {}.", error.what()));
            }
        }
        if (opened == 0)
            throw InputError(folder, "the folder holds no cloud or mesh" +
                                         (firstFault.empty() ? "" : " that opens (" + firstFault + ")"));
    }

    void addFile(const std::string& file, const std::string& folder) {
        const std::shared_ptr<const ByteSource> source = openFile(file);
        std::error_code ignored;
        if (!seen_.insert(fs::weakly_canonical(file, ignored)).second) return;
        const bool isMesh = formats::detectModelFormat(*source).isMesh;
        const std::string groupKey = !isMesh ? "" : folder.empty() ? file : folder + "/*" + formats::extensionOf(file);
        PlaceEvidence evidence = PlaceEvidence::gather(
            file, isMesh ? formats::CrsRecords{} : openCloudReader(source, columns_)->header().crs);

        // Most tiles have identical records, which spares asking PROJ.
        auto group = std::ranges::find_if(groups_, [&](const Group& each) {
            return each.groupKey == groupKey && std::ranges::count(each.evidence, evidence) > 0;
        });
        if (group == groups_.end()) {
            group = std::ranges::find_if(groups_, [&](const Group& each) {
                return each.groupKey == groupKey && samePlace(each.evidence.front(), evidence);
            });
            if (group == groups_.end()) group = groups_.insert(groups_.end(), {.groupKey = groupKey});
            group->evidence.push_back(std::move(evidence));
        }
        group->files.push_back(file);
    }

    bool samePlace(const PlaceEvidence& one, const PlaceEvidence& other) const {
        const auto namedZ = [](const formats::ColumnHints& hints) {
            return std::pair(hints.zUnitM.value_or(1), hints.overEllipsoid);
        };
        if (namedZ(one.records.columns) != namedZ(other.records.columns)) return false;
        const auto localUnits = [](const PlaceEvidence& evidence) {
            const geo::LocalGrid grid = evidence.localGrid().value_or(geo::LocalGrid{});
            return std::pair(geo::unitName(grid.unitM), geo::unitName(grid.vertical.unitM.value_or(grid.unitM)));
        };
        if (placing_.crs.empty() && localUnits(one) != localUnits(other)) return false;
        if (placing_.origin || placing_.bounds) return true;
        if (one.sidecar != other.sidecar && !placing_.offset) return false;
        if (!placing_.crs.empty()) return true;
        const std::optional<CrsClaim> first = one.firstClaim();
        const std::optional<CrsClaim> second = other.firstClaim();
        if (!first || !second) return !first && !second;
        const auto meaningOfZ = [](const geo::Crs& crs) {
            return std::pair(
                geo::unitName(crs.vertical.unitM.value_or(crs.kind == geo::CrsKind::Projected ? crs.unit : 1)),
                crs.vertical.overEllipsoid.value_or(false));
        };
        return meaningOfZ(first->crs) == meaningOfZ(second->crs) && geo::sameHorizontal(first->crs, second->crs);
    }

    const PlacingOptions& placing_;
    const std::string& columns_;
    std::vector<Group> groups_;
    std::set<fs::path> seen_;
    std::vector<std::string> leftOut_;
    std::string sidecar_;
};

}  // namespace

std::vector<ModelRequest> planModels(const std::vector<std::string>& paths, const PlacingOptions& placing,
                                     const std::string& columns) {
    if (!columns.empty()) formats::parseColumnsOption(columns);
    if (!placing.crs.empty()) parseCrsOption(placing.crs);
    Planner planner(placing, columns);
    for (const std::string& path : paths) planner.add(path);
    return planner.finish(paths);
}

}  // namespace geodrape::models
