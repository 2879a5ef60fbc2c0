#include "vectors/geometry/buildings.hpp"

#include "formats/vector/feature_table.hpp"

namespace geodrape::vectors {

void extrude(const Extrusion& extrusion, std::vector<BuildingVertex>& vertices) {
    const auto add = [&](const glm::dvec2& at, BuildingVertex::Part part, uint8_t facing) {
        const double heightM = part == BuildingVertex::WallFoot ? extrusion.footM : extrusion.topM;
        vertices.push_back({at, static_cast<int16_t>(std::lround(heightM * 10)), extrusion.building,
                            extrusion.drawStyle, facing, part});
    };
    for (size_t i = 0; i + 2 < extrusion.roof.size(); i += 3) {
        const std::span corners = extrusion.roof.subspan(i, 3);
        const bool isClockwise = formats::twiceSignedArea(corners) > 0;
        for (const size_t corner : {0, 1, 2}) add(corners[isClockwise ? 2 - corner : corner], BuildingVertex::Roof, 0);
    }
    const Rect& cut = extrusion.cut;
    for (const Ring& ring : extrusion.rings) {
        // Seen from above, with the building on the left of each edge.
        const bool isReversed = (formats::twiceSignedArea(ring) > 0) == (&ring == extrusion.rings.data());
        for (size_t i = 0; i < ring.size(); ++i) {
            glm::dvec2 from = ring[i];
            glm::dvec2 to = ring[(i + 1) % ring.size()];
            if (isReversed) std::swap(from, to);
            const auto isCut = [&](int axis) {
                return from[axis] == to[axis] && (to[axis] == cut.min[axis] || to[axis] == cut.max[axis]);
            };
            if (isCut(0) || isCut(1)) continue;
            const double turns = std::atan2(from.y - to.y, from.x - to.x) / (2 * std::numbers::pi);
            const auto facing = static_cast<uint8_t>(std::lround(turns * 256) & 255);
            add(from, BuildingVertex::WallFoot, facing);
            add(to, BuildingVertex::WallFoot, facing);
            add(to, BuildingVertex::WallTop, facing);
            add(from, BuildingVertex::WallFoot, facing);
            add(to, BuildingVertex::WallTop, facing);
            add(from, BuildingVertex::WallTop, facing);
        }
    }
}

}  // namespace geodrape::vectors
