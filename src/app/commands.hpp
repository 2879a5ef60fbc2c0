#pragma once

#include "app/options.hpp"

// Each throws InputError or UsageError for what ends it early.
namespace geodrape {

ExitStatus runWindow(const Options& options);
ExitStatus runRender(const Options& options);
ExitStatus runInfo(const Options& options);
ExitStatus runQuery(const Options& options);
ExitStatus runBuild(const Options& options);
ExitStatus runBench(const Options& options);

}  // namespace geodrape
