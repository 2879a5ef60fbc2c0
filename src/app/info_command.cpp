#include <cstdio>

#include "app/commands.hpp"
#include "app/startup.hpp"
#include "base/file_handle.hpp"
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
    const std::string answer = options.json ? reportJson(reports) : reportText(reports);
    if (std::fputs(answer.c_str(), stdout) < 0 || std::fflush(stdout) != 0) {
        throw InputError("standard output", lastSystemError());
    }
    return Done;
}

}  // namespace geodrape
