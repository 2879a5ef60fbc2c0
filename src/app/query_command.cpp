#include <fmt/format.h>

#include <cmath>

#include "app/commands.hpp"
#include "app/startup.hpp"
#include "terrain/fusion/height_probe.hpp"

namespace geodrape {

ExitStatus runQuery(const Options& options) {
    Workspace workspace(networkOptionsFor(options, storedSettings(options)));
    beginScene(workspace, options);
    pickUpLoads(workspace.loader, INFINITY);
    if (!workspace.scene.files.empty()) throw UsageError("a query reads terrain only");

    const Progress progress;
    // A height is what the sources say, under the sea too.
    const Terrain terrain{workspace.scene.terrain().inputs, true};
    HeightProbe probe(terrain, workspace.services.jobs, workspace.services.network, progress);
    std::vector<std::string> heights;
    for (const double heightM : probe.heightsM(options.query.places)) {
        heights.push_back(std::isnan(heightM) ? (options.json ? "null" : "no data")
                                              : fmt::format("{:.4f}", heightM + 0.0));
    }
    printAnswer(options.json ? fmt::format("{{\"heights\": [{}]}}\n", fmt::join(heights, ", "))
                             : fmt::format("{}\n", fmt::join(heights, "\n")));

    std::vector<std::string> problems = probe.problems();
    for (const TerrainLayer& layer : workspace.scene.terrains) {
        if (!layer.problem.empty()) problems.push_back(layer.problem);
    }
    for (const std::string& cause : problems) log(LogLevel::Error, "the answer is incomplete: " + cause);
    return problems.empty() ? Done : Incomplete;
}

}  // namespace geodrape
