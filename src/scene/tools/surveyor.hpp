#pragma once

#include "analysis/answer.hpp"
#include "scene/tools/scene_grid.hpp"
#include "scene/tools/world_thread.hpp"

namespace geodrape {

struct Finding {
    Measurement asked;
    /// The last one, which stays while a new one is worked out. May be null.
    std::shared_ptr<const Answer> answer;
    /// Why there is none.
    std::string problem;
    bool isDue = true;
};

/// Keeps an answer to each of the scene's surveys, and works it out again when the survey or the ground changes.
class Surveyor {
public:
    Surveyor(Scene& scene, Services& services) : scene_(scene), thread_(services) {}

    /// Never waits. It sets the scene's viewshed.
    void update();
    /// One for each survey, as of the last update().
    const std::vector<Finding>& findings() const { return findings_; }
    /// The grid of the answers, as of the last update().
    const SceneGrid& grid() const { return grid_; }
    /// Null unless it is working on that survey.
    const Progress* progressOf(size_t survey) const;
    bool busy() const { return thread_.busy(); }
    /// Gives up on all that are due.
    void cancel();
    void retry(size_t survey) { findings_.at(survey).isDue = true; }

private:
    void followSurveys();
    void startNext();
    void conclude(const std::shared_ptr<const Answer>& answer, const std::string& problem);

    Scene& scene_;
    std::vector<Finding> findings_;
    SceneGrid grid_;
    WorldState world_;
    Measurement running_;
    WorldThread thread_;
};

}  // namespace geodrape
