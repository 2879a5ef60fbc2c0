#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/answer_text.hpp"
#include "analysis/raster_export.hpp"
#include "analysis/world.hpp"
#include "app/commands.hpp"
#include "app/progress_bar.hpp"
#include "app/startup.hpp"
#include "base/file_handle.hpp"
#include "scene/inputs.hpp"
#include "scene/tools/world_thread.hpp"

namespace geodrape {
namespace {

using Kind = Measurement::Kind;

void require(bool holds, const Options& options, std::string_view need) {
    if (!holds) throw UsageError(fmt::format("query {} needs {}", options.query.what, need));
}

/// Empty for the questions that are no measurement. Throws UsageError if the options do not make the question.
std::optional<Measurement> measurementFor(const Options& options) {
    const QueryOptions& query = options.query;
    const bool writes = !options.outputPath.empty();
    const std::optional<Kind> kind = findKind(query.what);
    if (query.what == "dem") {
        require(options.build.area && writes, options, "--area and -o OUT.tif");
        return std::nullopt;
    }
    require(!writes || (kind >= Kind::Profile && kind != Kind::Sight), options, "no -o: it answers on standard output");
    if (!kind) {
        require(!query.at.empty() && !query.from && !query.to, options, "places given with --at");
        const auto hasHeight = [](const Geodetic& place) { return !std::isnan(place.heightM); };
        require(query.what == "height" || std::ranges::all_of(query.at, hasHeight), options, "--at LAT,LON,H");
        return std::nullopt;
    }
    Measurement asked = query.measurement;
    asked.kind = *kind;
    asked.onSurface = *kind == Kind::Point;
    asked.points = query.at;
    if (query.from) asked.points.insert(asked.points.begin(), *query.from);
    if (query.to) asked.points.push_back(*query.to);
    const KindFacts& facts = factsOf(*kind);
    require(asked.points.size() >= facts.fewestPoints && asked.points.size() <= facts.mostPoints, options,
            facts.mostPoints == 1   ? "one place, given with --at or --from"
            : facts.mostPoints == 2 ? "two places, given with --from and --to"
                                    : fmt::format("{} to {} places, given with --from, --at and --to",
                                                  facts.fewestPoints, facts.mostPoints));
    return asked;
}

std::string listed(const Options& options, std::string_view key, std::span<const double> metres) {
    if (options.json) return listJson(key, metres);
    return listText(metres, options.query.feet);
}

std::string clearances(const Options& options, World& world) {
    std::vector<double> distancesM;
    distancesM.reserve(options.query.at.size());
    for (const Geodetic& place : options.query.at) distancesM.push_back(world.clearanceM(toEcef(place)).value_or(NAN));
    return listed(options, "distances", distancesM);
}

std::string measure(const Options& options, const Measurement& asked, World& world, Progress& progress) {
    const Answer found = answer(asked, world, progress);
    const bool feet = options.query.feet;
    const std::string& path = options.outputPath;
    if (!path.empty()) {
        if (asked.kind == Kind::Profile) writeFileAtomically(path, asBytes(profileCsv(found.path, feet)));
        if (asked.kind == Kind::Route) writeFileAtomically(path, asBytes(pathGeoJson(found)));
        if (asked.kind == Kind::Viewshed && !found.viewshed) throw InputError(path, found.notes.front());
        if (found.viewshed) writeViewshed(path, *found.viewshed);
    }
    if (options.json) return answerJson(found, asked.kind == Kind::Profile);
    return asked.kind == Kind::Profile && path.empty() ? profileCsv(found.path, feet) : answerText(found, feet);
}

std::string exportTerrain(const Options& options, World& world, Progress& progress) {
    writeTerrain(options.outputPath, *options.build.area, options.build.cellM, world, progress);
    return options.json ? "{}\n" : "";
}

/// A file with no place stands at a made-up one, about which nobody asks.
void dropFilesWithNoPlace(Scene& scene) {
    std::erase_if(scene.files, [](const FileLayer& file) { return !file.model.placement.known; });
}

}  // namespace

ExitStatus runQuery(const Options& options) {
    const std::optional<Measurement> asked = measurementFor(options);
    refuseToOverwrite(options.outputPath, options.files);
    Workspace workspace(networkOptionsFor(options, storedSettings(options)));
    Scene& scene = workspace.scene;
    beginScene(workspace, options);
    pickUpLoads(workspace.loader, INFINITY);
    refuseToOverwrite(options.outputPath, inputsOf(scene));
    dropFilesWithNoPlace(scene);
    // A project may hide the globe, but it is still there to be asked about.
    scene.appearance.globe = true;
    WorldState state = worldOf(scene);
    const std::string& what = options.query.what;
    // These two give what the sources say, under the sea too. But edits were made on the ground as it was shown.
    state.terrain.seaFloor |= (what == "height" || what == "dem") && !scene.edits;

    std::string text;
    std::vector<std::string> problems;
    withProgressBar([&](Progress& progress) {
        World world(workspace.services.jobs, workspace.services.network, progress);
        world.set(state);
        text = asked              ? measure(options, *asked, world, progress)
               : what == "height" ? listed(options, "heights", world.heightsM(options.query.at))
               : what == "dem"    ? exportTerrain(options, world, progress)
                                  : clearances(options, world);
        problems = world.problems();
    });
    printAnswer(text);

    for (const TerrainLayer& layer : scene.terrains) {
        if (!layer.problem.empty()) problems.push_back(layer.problem);
    }
    for (const std::string& cause : problems) log(LogLevel::Error, "the answer is incomplete: " + cause);
    return problems.empty() ? Done : Incomplete;
}

}  // namespace geodrape
