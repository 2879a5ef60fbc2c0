#pragma once

#include <optional>
#include <string>
#include <vector>

#include "scene/scene.hpp"

namespace geodrape {

enum class Command { Window, Render, Info, PrintText };

enum ExitStatus : int { Done = 0, BadInput = 1, WrongUsage = 2, Incomplete = 3 };

/// The command line, understood.
struct Options {
    Command command = Command::Window;
    /// The help or the version, for Command::PrintText.
    std::string text;

    std::vector<std::string> files;
    bool demo = false;
    std::vector<std::string> maps;
    PlacingOptions placing;
    std::string columns;

    /// Its field of view is `fovDeg`.
    std::optional<Camera> camera;
    double fovDeg = 45;
    std::optional<glm::ivec2> sizePx;
    std::optional<Colouring> colouring;
    Appearance appearance;

    std::string cacheDir;
    std::string settingsPath;
    bool offline = false;
    std::optional<int> memoryMb;

    std::string picturePath;
    std::string statsPath;
    double timeoutSeconds = 60;
    int frames = 0;
    bool json = false;
};

/// Without the program's own name. Throws UsageError.
Options parseCommandLine(std::vector<std::string> words);

}  // namespace geodrape
