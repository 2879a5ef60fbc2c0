#include "app/commands.hpp"
#include "app/startup.hpp"
#include "scene/loading/input_report.hpp"

namespace geodrape {

ExitStatus runInfo(const Options& options) {
    Services services(networkOptionsFor(options, storedSettings(options)));
    Progress progress;
    const auto reports =
        reportInputs(options.project.get(), options.files, options.placing, options.columns, services, progress);
    printAnswer(options.json ? reportJson(reports) : reportText(reports));
    return Done;
}

}  // namespace geodrape
