#include "scene/placing/crs_finder.hpp"

#include "base/log.hpp"
#include "base/run_async.hpp"

namespace geodrape::scene {

void CrsFinder::search(const std::string& text, const models::Model& model, const geo::Geodetic& near) {
    if (progress_) progress_->cancel();
    progress_ = std::make_shared<Progress>();
    pending_ = runAsync(services_.jobs, services_.wake(), [=, progress = progress_] {
        progress->throwIfCancelled();
        return models::searchCrs(text, model, near, *progress);
    });
}

void CrsFinder::forget() {
    if (progress_) progress_->cancel();
    pending_ = {};
    results_.reset();
}

const std::optional<std::vector<models::CrsCandidate>>& CrsFinder::results() {
    if (isReady(pending_)) {
        try {
            results_ = pending_.get();
        } catch (const std::exception& error) {
            log(LogLevel::Warning, error.what());
            results_.emplace();
        }
    }
    return results_;
}

}  // namespace geodrape::scene
