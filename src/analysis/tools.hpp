#pragma once

#include "analysis/answer.hpp"
#include "analysis/world.hpp"

// The work behind answer(). Each of the tools fills in an answer whose points have been placed on the surface.
// They throw InputError or Cancelled.
namespace geodrape::analysis {

void answerPoint(const Measurement& asked, World& world, Progress& progress, Answer& answer);
void answerDistance(const Measurement& asked, World& world, Progress& progress, Answer& answer);
void answerProfile(const Measurement& asked, World& world, Progress& progress, Answer& answer);
void answerArea(const Measurement& asked, World& world, Progress& progress, Answer& answer);
void answerVolume(const Measurement& asked, World& world, Progress& progress, Answer& answer);
void answerSight(const Measurement& asked, World& world, Progress& progress, Answer& answer);
void answerViewshed(const Measurement& asked, World& world, Progress& progress, Answer& answer);
void answerRoute(const Measurement& asked, World& world, Progress& progress, Answer& answer);

}  // namespace geodrape::analysis
