#include "scene/loading/load_task.hpp"

#include <new>
#include <utility>

#include "base/error.hpp"
#include "base/log.hpp"

namespace geodrape::scene {

LoadTask::LoadTask(std::string name, Work work, LoadPolicy policy, Notices& notices, Wake wake)
    : name_(std::move(name)),
      policy_(std::move(policy)),
      notices_(notices),
      wake_(std::move(wake)),
      thread_([this, run = std::move(work)](const std::stop_token& stop) {
          attempt([&] { run(*this, stop); });
          hasEnded_ = true;
          wake_();
      }) {}

void LoadTask::post(LoadStep step) {
    {
        const std::scoped_lock lock(mutex_);
        posted_.push_back(std::move(step));
    }
    wake_();
}

bool LoadTask::attempt(const std::function<void()>& part) {
    std::exception_ptr failure;
    try {
        progress_->throwIfCancelled();
        part();
        return true;
    } catch (const std::bad_alloc&) {
        failure = std::make_exception_ptr(InputError(name_, "there is not enough memory to open it"));
    } catch (...) {
        failure = std::current_exception();
    }
    post([this, failure] { handleFailure(failure); });
    return false;
}

void LoadTask::handleFailure(const std::exception_ptr& failure) {
    const std::string problem = messageOf(failure);
    if (policy_.onFailure && policy_.onFailure(problem)) {
        log(LogLevel::Warning, problem);
    } else {
        notices_.postFailure(failure);
    }
}

void LoadTask::runSteps() {
    // A thread that waits for a server may take long to notice a cancellation, so the scene does not wait for it.
    if (!isAbandoned_ && policy_.isObsolete && policy_.isObsolete()) abandon();
    if (!isAbandoned_ && progress_->cancelled()) {
        notices_.post(LogLevel::Info, name_ + ": cancelled");
        abandon();
        if (policy_.onCancel) policy_.onCancel();
    }
    std::vector<LoadStep> steps;
    {
        const std::scoped_lock lock(mutex_);
        steps.swap(posted_);
    }
    if (isAbandoned_) return;
    for (const LoadStep& step : steps) step();
}

void LoadTask::abandon() {
    progress_->cancel();
    thread_.request_stop();
    isAbandoned_ = true;
    isAttended_ = false;
}

}  // namespace geodrape::scene
