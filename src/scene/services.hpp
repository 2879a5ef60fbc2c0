#pragma once

#include <filesystem>

#include "base/jobs.hpp"
#include "base/wake_signal.hpp"
#include "net/network.hpp"
#include "tiles/map_sources.hpp"

namespace geodrape::scene {

/// The worker threads and the network. They outlive the scene that uses them.
struct Services {
    explicit Services(const net::NetworkOptions& options) : cacheDir(options.cacheDir), network(options) {}

    std::filesystem::path cacheDir;
    WakeSignal signal;
    net::Network network;
    JobPool jobs;

    /// A callback that wakes the main loop from any thread.
    Wake wake() {
        return [this] { signal.raise(); };
    }
    tiles::TileSourceContext tileSourceContext() { return {jobs, network, wake()}; }
};

}  // namespace geodrape::scene
