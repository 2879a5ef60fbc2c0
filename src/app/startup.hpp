#pragma once

#include "app/options.hpp"
#include "scene/workspace.hpp"

namespace geodrape::app {

net::NetworkOptions networkOptionsFor(const Options& options, const scene::Settings& settings);

/// The user's settings, or the defaults and a warning in the log.
scene::Settings storedSettings(const Options& options);

/// Sets the scene up as the command line says, and starts opening its files and maps.
/// Throws InputError for a file whose first bytes already show that it cannot be used.
void beginScene(scene::Workspace& workspace, const Options& options);

/// What a new project starts with: the maps and the terrain that this command line would give with no files.
scene::Project emptyProject(const Options& options);

/// Waits as Loader::wait() does, logs the loader's messages, and throws the first failure.
void waitForLoads(scene::Workspace& workspace, double sourceSeconds);

/// Writes the text to standard output. Throws InputError.
void printAnswer(const std::string& text);

}  // namespace geodrape::app
