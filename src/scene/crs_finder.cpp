#include "scene/crs_finder.hpp"

#include "base/log.hpp"

namespace geodrape {

void CrsFinder::search(const std::string& text, const Model& model, const Geodetic& near) {
    if (progress_) progress_->cancel();
    progress_ = std::make_shared<Progress>();
    const auto job = std::make_shared<std::packaged_task<std::vector<CrsCandidate>()>>([=, progress = progress_] {
        progress->throwIfCancelled();
        return searchCrs(text, model, near, *progress);
    });
    pending_ = job->get_future();
    services_.jobs.submit([job, wake = services_.wake()] {
        (*job)();
        wake();
    });
}

void CrsFinder::forget() {
    if (progress_) progress_->cancel();
    pending_ = {};
    results_.reset();
}

const std::optional<std::vector<CrsCandidate>>& CrsFinder::results() {
    if (pending_.valid() && pending_.wait_for(std::chrono::seconds(0)) == std::future_status::ready) {
        try {
            results_ = pending_.get();
        } catch (const std::exception& error) {
            log(LogLevel::Warning, error.what());
            results_.emplace();
        }
    }
    return results_;
}

}  // namespace geodrape
