#pragma once

#include "vectors/block.hpp"
#include "vectors/labels/label_placer.hpp"
#include "vectors/labels/typesetter.hpp"
#include "vectors/style/inks.hpp"
#include "vectors/view/ground_perspective.hpp"

namespace geodrape {

struct DrapedLayer {
    std::vector<Ink> inks;
    std::vector<PlacedBlock> blocks;
    float opacity = 1;
    bool showsAreas = true;
    bool showsLines = true;

    bool operator==(const DrapedLayer&) const = default;
};

struct VectorDrape {
    std::shared_ptr<const GroundPerspective> perspective;
    /// The lowest first.
    std::vector<DrapedLayer> layers;

    bool operator==(const VectorDrape&) const = default;
};

struct StandingBlock {
    PlacedBlock placed;
    /// For each building, the height of its floor as it is drawn, and its own: 0 if it gives way to a file.
    std::shared_ptr<const std::vector<glm::vec2>> floors;
    /// Of its layer, in StandingBuildings::inks.
    uint32_t firstInk = 0;

    bool operator==(const StandingBlock&) const = default;
};

struct StandingBuildings {
    std::vector<Ink> inks;
    std::vector<StandingBlock> blocks;

    bool operator==(const StandingBuildings&) const = default;
};

struct ShownLabels {
    /// It owns their images.
    std::shared_ptr<const Typesetter> typesetter;
    std::vector<Billboard> billboards;
};

}  // namespace geodrape
