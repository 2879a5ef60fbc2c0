#include "app/commands.hpp"
#include "app/startup.hpp"
#include "scene/loading/input_report.hpp"

namespace geodrape::app {

ExitStatus runInfo(const Options& options) {
    scene::Services services(networkOptionsFor(options, storedSettings(options)));
    Progress progress;
    const auto reports =
        scene::reportInputs(options.project.get(), options.files, options.placing, options.columns, services, progress);
    printAnswer(options.json ? scene::reportJson(reports) : scene::reportText(reports));
    return Done;
}

}  // namespace geodrape::app
