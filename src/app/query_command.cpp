#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "analysis/answer_text.hpp"
#include "analysis/grid_figures.hpp"
#include "analysis/raster_export.hpp"
#include "analysis/world.hpp"
#include "app/commands.hpp"
#include "app/outline_option.hpp"
#include "app/progress_bar.hpp"
#include "app/startup.hpp"
#include "base/atomic_file.hpp"
#include "scene/inputs.hpp"
#include "scene/tools/measurement_export.hpp"
#include "scene/tools/scene_grid.hpp"
#include "scene/tools/world_thread.hpp"

namespace geodrape::app {
namespace {

using Kind = analysis::Measurement::Kind;
using Export = analysis::ToolFacts::Export;

void requireForQuery(bool holds, const Options& options, std::string_view need) {
    if (!holds) throw UsageError(fmt::format("query {} needs {}", options.query.what, need));
}

/// From `--from` through each `--at` to `--to`.
std::vector<glm::dvec3> coordinatesOf(const QueryOptions& query) {
    std::vector<glm::dvec3> all = query.at;
    if (query.from) all.insert(all.begin(), *query.from);
    if (query.to) all.push_back(*query.to);
    return all;
}

bool asksForMany(const QueryOptions& query) {
    return !query.outline.empty() || query.what == "measurements";
}

/// Throws UsageError if the options do not suit the kind of query.
void checkUsage(const Options& options) {
    const QueryOptions& query = options.query;
    const bool writes = !options.outputPath.empty();
    const std::optional<Kind> kind = analysis::findKind(query.what);
    const size_t places = coordinatesOf(query).size();
    const bool isOutline = kind && analysis::hasOutline(*kind);
    requireForQuery(isOutline || query.outline.empty(), options, "no --outline: that is for area and volume");
    if (query.what == "dem") return requireForQuery(options.build.area && writes, options, "--area and -o OUT.tif");
    if (isOutline || asksForMany(query)) {
        requireForQuery(!writes || scene::isMeasurementFile(options.outputPath), options, "a .csv or a .gpkg after -o");
    } else {
        // A distance is saved as a profile in the window, but on the command line `query profile` does that.
        const bool hasFile = kind && kind != Kind::Distance && analysis::factsOf(*kind).file != Export::None;
        requireForQuery(!writes || hasFile, options, "no -o: it answers on standard output");
    }
    if (query.what == "measurements")
        return requireForQuery(options.project && places == 0, options, "a project, and no places");
    if (asksForMany(query)) return requireForQuery(places == 0, options, "either --outline or places, and not both");
    if (!kind) {
        requireForQuery(!query.at.empty() && !query.from && !query.to, options, "places given with --at");
        const auto hasHeight = [](const glm::dvec3& place) { return !std::isnan(place.z); };
        return requireForQuery(query.what == "height" || std::ranges::all_of(query.at, hasHeight), options,
                               query.inCrs.empty() ? "--at LAT,LON,H" : "--at EASTING,NORTHING,Z");
    }
    const analysis::ToolFacts& facts = analysis::factsOf(*kind);
    requireForQuery(places >= facts.fewestPoints && places <= facts.mostPoints, options,
                    facts.mostPoints == 1 ? "one place, given with --at or --from"
                    : facts.mostPoints == 2
                        ? "two places, given with --from and --to"
                        : fmt::format("{} to {} places, given with --from, --at and --to{}", facts.fewestPoints,
                                      facts.mostPoints, isOutline ? ", or --outline" : ""));
}

/// The grid of `--in`, or else the project's or the site's. May be null.
std::shared_ptr<const analysis::MapGrid> gridFor(const QueryOptions& query, const scene::Scene& scene,
                                                 const scene::Viewport& viewport) {
    if (query.inCrs.empty()) {
        scene::SceneGrid grid;
        grid.update(scene, viewport);
        if (!grid.problem().empty()) log(LogLevel::Warning, "there are no grid values: " + grid.problem());
        return grid.get();
    }
    const std::vector<glm::dvec3> given = coordinatesOf(query);
    try {
        return scene::namedGrid(query.inCrs, scene, viewport,
                                given.empty() ? std::nullopt : std::optional(glm::dvec3(given[0].x, given[0].y, 0)));
    } catch (const InputError& error) {
        throw InputError("--in", error.what());
    }
}

/// Answers the command line's question about a scene that has opened.
class QueryCommand {
public:
    QueryCommand(const Options& options, scene::Workspace& workspace)
        : options_(options), query_(options.query), grid_(gridFor(query_, workspace.scene, workspace.viewport)) {
        for (const glm::dvec3& given : coordinatesOf(query_)) addPlace(given);
        if (!query_.inCrs.empty() && !grid_->datumWarning().empty()) warnings_.push_back(grid_->datumWarning());
        if (!query_.outline.empty()) addOutlines(workspace);
        if (query_.what == "measurements") addMeasurements(workspace.scene);
    }

    /// Writes the file of `-o`, and returns what goes to standard output.
    std::string run(analysis::World& world, Progress& progress) {
        if (asksForMany(query_)) return measureMany(world, progress);
        if (query_.what == "height") return heights(world);
        if (query_.what == "clearance") return clearances(world);
        if (query_.what == "dem") return exportTerrain(world, progress);
        return measureOne(world, progress);
    }

    /// Why some of many measurements could not be made.
    const std::vector<std::string>& failures() const { return failures_; }

private:
    /// The grid in which the answer lists its places, or null.
    const analysis::MapGrid* placesIn() const { return query_.inCrs.empty() ? nullptr : grid_.get(); }

    analysis::CloudSurface surface() const { return query_.surface.value_or(analysis::CloudSurface::Top); }

    void addPlace(const glm::dvec3& given) {
        if (placesIn() == nullptr) return places_.push_back({given.y, given.x, given.z});
        places_.push_back(grid_->toPlace(given));
        if (std::string doubt = grid_->doubtAbout(given); !doubt.empty() && warnings_.empty())
            warnings_.push_back(std::move(doubt));
    }

    analysis::Measurement settings() const {
        analysis::Measurement asked = query_.measurement;
        asked.kind = analysis::findKind(query_.what).value();
        asked.onSurface = asked.kind == Kind::Point;
        asked.surface = surface();
        return asked;
    }

    void addOutlines(scene::Workspace& workspace) {
        const OutlineFile file = openOutlines(workspace, options_, grid_.get());
        if (!file.guess.empty()) warnings_.push_back(file.guess);
        // With no other file, the outlines' own system is the site's.
        if (!grid_) grid_ = gridFor(query_, workspace.scene, workspace.viewport);
        for (const scene::Outline& outline : file.outlines) {
            analysis::NamedAnswer& named =
                many_.emplace_back(analysis::NamedAnswer{outline.name, outline.measuredAs(settings())});
            if (!outline.problem.empty()) named.answer.notes.push_back(outline.problem);
        }
    }

    void addMeasurements(const scene::Scene& scene) {
        if (scene.measurements.empty()) throw InputError(options_.projectPath.string(), "it holds no measurements");
        for (size_t i = 0; i < scene.measurements.size(); ++i) {
            analysis::Measurement asked = scene.measurements[i].measurement;
            asked.surface = query_.surface.value_or(asked.surface);
            if (query_.measurement.baseM) asked.baseM = query_.measurement.baseM;
            many_.push_back({scene::measurementName(scene, i), std::move(asked)});
        }
    }

    void addWarnings(analysis::Answer& found) const {
        for (const std::string& warning : warnings_) std::erase(found.notes, warning);
        found.notes.insert(found.notes.begin(), warnings_.begin(), warnings_.end());
    }

    /// For output formats that cannot hold warnings.
    static void logWarnings(const analysis::Answer& found) {
        for (const std::string& note : found.notes) log(LogLevel::Warning, note);
    }

    std::string listed(std::string_view key, std::span<const double> metres, analysis::Answer found) const {
        addWarnings(found);
        if (options_.json) return analysis::listJson(key, metres, found, placesIn());
        logWarnings(found);
        return analysis::listText(metres, query_.feet);
    }

    std::string heights(analysis::World& world) const {
        analysis::Answer found = analysis::answerHeights(places_, surface(), world);
        std::vector<double> heightsM;
        for (const analysis::ProfilePoint& point : found.path) {
            found.points.push_back(point.place);
            heightsM.push_back(point.place.heightM);
        }
        return listed("heights", heightsM, std::move(found));
    }

    std::string clearances(analysis::World& world) const {
        // The sources are those of the surface under the places.
        analysis::Answer found = analysis::answerHeights(places_, surface(), world);
        found.points = places_;
        std::vector<double> distancesM;
        distancesM.reserve(places_.size());
        for (const geo::Geodetic& place : places_)
            distancesM.push_back(world.clearanceM(geo::toEcef(place)).value_or(NAN));
        return listed("distances", distancesM, std::move(found));
    }

    std::string exportTerrain(analysis::World& world, Progress& progress) const {
        const analysis::Answer found = analysis::writeTerrain(options_.outputPath, *options_.build.area,
                                                              options_.build.cellM, world, progress, surface());
        return options_.json ? analysis::answerJson(found, false) : analysis::answerText(found, query_.feet);
    }

    void writeFileOf(const analysis::NamedAnswer& named) const {
        const std::filesystem::path& path = options_.outputPath;
        const analysis::Answer& found = named.answer;
        switch (analysis::factsOf(named.asked.kind).file) {
            case Export::ProfileCsv:
                return writeFileAtomically(path, asBytes(analysis::profileCsv(found.path, query_.feet, placesIn())));
            case Export::RouteGeoJson: return writeFileAtomically(path, asBytes(analysis::pathGeoJson(found)));
            case Export::ViewshedGeoTiff:
                if (!found.viewshed) throw InputError(path.string(), fmt::format("{}", fmt::join(found.notes, " ")));
                return analysis::writeViewshed(path, *found.viewshed);
            default: return scene::exportMeasurements(path, {&named, 1}, grid_.get(), query_.feet);
        }
    }

    std::string measureOne(analysis::World& world, Progress& progress) const {
        analysis::NamedAnswer named{.asked = settings()};
        named.name = analysis::factsOf(named.asked.kind).title;
        named.asked.points = places_;
        analysis::Answer& found = named.answer = analysis::answerInGrid(named.asked, world, grid_.get(), progress);
        addWarnings(found);
        if (!options_.outputPath.empty()) writeFileOf(named);
        const bool isProfile = named.asked.kind == Kind::Profile;
        if (options_.json) return analysis::answerJson(found, isProfile, placesIn());
        if (!isProfile || !options_.outputPath.empty()) return analysis::answerText(found, query_.feet, placesIn());
        logWarnings(found);
        return analysis::profileCsv(found.path, query_.feet, placesIn());
    }

    std::string measureMany(analysis::World& world, Progress& progress) {
        for (size_t i = 0; i < many_.size(); ++i) {
            auto& [name, asked, found] = many_[i];
            progress.report("Measuring", static_cast<double>(i) / static_cast<double>(many_.size()));
            try {
                // One bar for all of them, and not one that starts again for each.
                Progress ofThisOne;
                if (!asked.points.empty()) found = analysis::answerInGrid(asked, world, grid_.get(), ofThisOne);
            } catch (const InputError& error) {
                found.notes.push_back(fmt::format("It cannot be measured: {}.", error.what()));
                failures_.push_back(fmt::format("{}: {}", name, error.what()));
            }
            addWarnings(found);
            // No report of many has these, and thousands of outlines would fill the memory with them.
            if (asked.kind != Kind::Route) found.path = std::vector<analysis::ProfilePoint>();
            found.viewshed = nullptr;
        }
        if (!options_.outputPath.empty())
            scene::exportMeasurements(options_.outputPath, many_, grid_.get(), query_.feet);
        return options_.json ? analysis::answersJson(many_, placesIn()) : analysis::answersText(many_, query_.feet);
    }

    const Options& options_;
    const QueryOptions& query_;
    std::shared_ptr<const analysis::MapGrid> grid_;
    std::vector<geo::Geodetic> places_;
    std::vector<analysis::NamedAnswer> many_;
    /// About the question itself, and so part of every answer.
    std::vector<std::string> warnings_;
    std::vector<std::string> failures_;
};

/// A file without a georeference sits at an arbitrary position, and must not affect the answers.
void dropFilesWithNoPlace(scene::Scene& scene) {
    std::erase_if(scene.files, [](const scene::FileLayer& file) { return !file.model.placement.known; });
}

}  // namespace

ExitStatus runQuery(const Options& options) {
    checkUsage(options);
    scene::refuseToOverwrite(options.outputPath, options.files);
    scene::refuseToOverwrite(options.outputPath, {options.query.outline});
    scene::Workspace workspace(networkOptionsFor(options, storedSettings(options)));
    scene::Scene& scene = workspace.scene;
    beginScene(workspace, options);
    waitForLoads(workspace, INFINITY);
    scene::refuseToOverwrite(options.outputPath, scene::inputsOf(scene));
    dropFilesWithNoPlace(scene);
    QueryCommand query(options, workspace);
    // A project may hide the globe, but it is still there to be asked about.
    scene.appearance.globe = true;
    analysis::WorldState state = scene::worldOf(scene);
    const std::string& what = options.query.what;
    // These two give what the sources say, under the sea too. But edits were made on the ground as it was shown.
    state.terrain.seaFloor |= (what == "height" || what == "dem") && !scene.edits;

    std::string text;
    std::vector<std::string> problems;
    withProgressBar([&](Progress& progress) {
        analysis::World world(workspace.services.jobs, workspace.services.network, progress);
        world.set(state);
        text = query.run(world, progress);
        problems = world.problems();
    });
    printAnswer(text);

    problems.insert(problems.end(), query.failures().begin(), query.failures().end());
    for (const scene::TerrainLayer& layer : scene.terrains) {
        if (!layer.problem.empty()) problems.push_back(layer.problem);
    }
    for (const std::string& cause : problems) log(LogLevel::Error, "the answer is incomplete: " + cause);
    return problems.empty() ? Done : Incomplete;
}

}  // namespace geodrape::app
