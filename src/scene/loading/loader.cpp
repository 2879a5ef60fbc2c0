#include "scene/loading/loader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "base/clock.hpp"
#include "base/text.hpp"
#include "scene/loading/load_task.hpp"

namespace geodrape::scene {
namespace {

std::string messageOf(const std::exception_ptr& failure) {
    try {
        std::rethrow_exception(failure);
    } catch (const std::exception& error) {
        return printable(error.what());
    }
}

}  // namespace

Loader::Loader(Scene& scene, Services& services) : scene_(scene), services_(services) {}

Loader::~Loader() {
    for (Task& task : tasks_) task.progress->cancel();
}

Loader::Task& Loader::start(std::string name, Work work) {
    Task& task = tasks_.emplace_back();
    task.name = std::move(name);
    task.wake = services_.wake();
    task.thread = std::jthread([this, &task, work = std::move(work)](const std::stop_token& stop) {
        attempt(task, [&] { work(task, stop); });
        task.ended = true;
        task.wake();
    });
    return task;
}

bool Loader::attempt(Task& task, const std::function<void()>& work) {
    std::exception_ptr failure;
    try {
        task.progress->throwIfCancelled();
        work();
        return true;
    } catch (const std::bad_alloc&) {
        failure = std::make_exception_ptr(InputError(task.name, "there is not enough memory to open it"));
    } catch (...) {
        failure = std::current_exception();
    }
    task.post([this, &task, failure] {
        undo(task);
        if (!task.keepsMissing) return report(failure);
        log(LogLevel::Warning, messageOf(failure));
        keepAsMissing(task, messageOf(failure));
    });
    return false;
}

void Loader::undo(const Task& task) {
    dropPreview(task);
    if (task.source && !task.keepsMissing) scene_.removeSource(*task.source);
}

void Loader::report(const std::exception_ptr& failure) {
    notify(LogLevel::Error, messageOf(failure));
    if (!failure_) failure_ = failure;
}

std::string Loader::nameForMany(const std::string& first, size_t count) {
    return count == 1 ? first : fmt::format("{} and {} more", first, count - 1);
}

void Loader::update() {
    for (auto task = tasks_.begin(); task != tasks_.end();) {
        // Read first, so that no step can be posted after the last ones are taken.
        const bool ended = task->ended;
        runSteps(*task);
        task = ended ? tasks_.erase(task) : std::next(task);
    }
    updateSite();
    for (const std::string& text : services_.network.takeNotices()) notify(LogLevel::Warning, text);
}

void Loader::runSteps(Task& task) {
    // A thread that waits for a server may take long to notice, so the scene does not wait for it.
    const bool layerRemoved = task.source && scene_.findSource(*task.source) == nullptr;
    if (!task.undone && (task.progress->cancelled() || layerRemoved)) {
        if (!layerRemoved) notify(LogLevel::Info, task.name + ": cancelled");
        task.abandon();
        undo(task);
        while (!task.awaited.empty()) keepAsMissing(task, "Its opening was cancelled.");
        if (task.source && task.keepsMissing && !layerRemoved) keepAsMissing(task, task.name + ": cancelled");
    }
    std::vector<std::function<void()>> steps;
    {
        const std::scoped_lock lock(task.mutex);
        steps.swap(task.posted);
    }
    if (task.undone) return;
    for (const auto& step : steps) step();
}

void Loader::wait(double mapSeconds) {
    const auto anyAwaited = [this](bool ofSources) {
        update();
        return !failure_ && std::ranges::any_of(tasks_, [&](const Task& task) {
            return !task.unattended && (ofSources || !task.source || task.isFile);
        });
    };
    while (anyAwaited(false)) services_.signal.wait(1);
    const double deadlineS = nowSeconds() + mapSeconds;
    while (anyAwaited(true) && nowSeconds() < deadlineS) services_.signal.wait(std::min(deadlineS - nowSeconds(), 1.0));
}

void Loader::notify(LogLevel level, std::string_view text) {
    notices_.push_back({level, printable(text)});
}

std::vector<Notice> Loader::takeNotices() {
    return std::exchange(notices_, {});
}

std::vector<LoadStatus> Loader::running() const {
    std::vector<LoadStatus> all;
    for (const Task& task : tasks_) {
        if (!task.unattended) all.push_back({task.name, task.progress});
    }
    return all;
}

std::exception_ptr Loader::takeFailure() {
    return std::exchange(failure_, nullptr);
}

}  // namespace geodrape::scene
