#include "app/commands.hpp"
#include "app/startup.hpp"
#include "models/model_report.hpp"

namespace geodrape {

ExitStatus runInfo(const Options& options) {
    Network network(networkOptionsFor(options, storedSettings(options)));
    Progress progress;
    const OpenContext context{options.cacheDir, progress, [&](const std::string& url) { return network.openUrl(url); }};
    std::vector<ModelReport> reports;
    for (const ModelRequest& request : planModels(options.files, options.placing, options.columns)) {
        reports.push_back(reportModel(request, context));
    }
    printAnswer(options.json ? reportJson(reports) : reportText(reports));
    return Done;
}

}  // namespace geodrape
