#pragma once

#include <future>
#include <memory>

#include "models/place/crs_search.hpp"
#include "scene/services.hpp"

namespace geodrape::scene {

/// Runs one search for coordinate systems at a time, on a worker.
class CrsFinder {
public:
    explicit CrsFinder(Services& services) : services_(services) {}
    ~CrsFinder() { forget(); }
    CrsFinder(const CrsFinder&) = delete;
    CrsFinder& operator=(const CrsFinder&) = delete;

    /// Starts a search and cancels the previous one, whose results stay until the new ones arrive.
    void search(const std::string& text, const models::Model& model, const geo::Geodetic& near);
    void forget();

    bool searching() const { return pending_.valid(); }
    /// Empty before the first search has ended.
    const std::optional<std::vector<models::CrsCandidate>>& results();

private:
    Services& services_;
    std::shared_ptr<Progress> progress_;
    std::future<std::vector<models::CrsCandidate>> pending_;
    std::optional<std::vector<models::CrsCandidate>> results_;
};

}  // namespace geodrape::scene
