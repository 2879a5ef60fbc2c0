#pragma once

#include "app/options.hpp"

// The entry points of the program's commands. Each throws InputError or UsageError if it cannot finish.
namespace geodrape::app {

ExitStatus runWindow(const Options& options);
ExitStatus runRender(const Options& options);
ExitStatus runInfo(const Options& options);
ExitStatus runQuery(const Options& options);
ExitStatus runBuild(const Options& options);
ExitStatus runBench(const Options& options);

}  // namespace geodrape::app
