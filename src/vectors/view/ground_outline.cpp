#include "vectors/view/ground_outline.hpp"

#include <glm/geometric.hpp>
#include <glm/matrix.hpp>

#include "vectors/feature_set.hpp"

namespace geodrape::vectors {
namespace {

/// A margin for the Earth's curvature, which the cells' straight edges miss.
constexpr double marginShare = 0.012;

struct Corner {
    /// In view space.
    glm::dvec3 seen;
    glm::dvec2 at;
};

/// A quadrilateral, with space for the corners that clipping by four planes adds.
struct Face {
    std::array<Corner, 12> corners;
    size_t count = 0;
};

Face clipToFrustum(const std::array<Corner, 4>& quad, const geo::View& view) {
    const glm::dvec2 slopes = (glm::dvec2(view.sizePx()) / 2.0 + marginShare * view.sizePx().y) / view.focalPx();
    Face face{{quad[0], quad[1], quad[2], quad[3]}, 4};
    for (int plane = 0; plane < 4; ++plane) {
        const auto inside = [&](const Corner& corner) {
            return corner.seen.z * slopes[plane / 2] + (plane % 2 == 0 ? 1 : -1) * corner.seen[plane / 2];
        };
        if (std::all_of(face.corners.begin(), face.corners.begin() + face.count,
                        [&](auto& one) { return inside(one) >= 0; }))
            continue;
        Face kept;
        for (size_t i = 0; i < face.count && kept.count + 2 <= kept.corners.size(); ++i) {
            const Corner& from = face.corners[i];
            const Corner& to = face.corners[(i + 1) % face.count];
            if (inside(from) >= 0) kept.corners[kept.count++] = from;
            if ((inside(from) >= 0) == (inside(to) >= 0)) continue;
            const double share = inside(from) / (inside(from) - inside(to));
            kept.corners[kept.count++] = {glm::mix(from.seen, to.seen, share), glm::mix(from.at, to.at, share)};
        }
        face = kept;
    }
    return face;
}

void addSamples(const std::array<Corner, 4>& quad, const geo::View& view, GroundOutline& ground) {
    const Face face = clipToFrustum(quad, view);
    Ring onScreen;
    for (size_t i = 0; i < face.count; ++i) {
        const glm::dvec3& seen = face.corners[i].seen;
        if (seen.z <= 0) return;
        onScreen.push_back(glm::dvec2(seen) * (view.focalPx() / seen.z));
    }
    // The quad's own two directions, by its diagonals.
    const glm::dmat2 perDiagonal = glm::inverse(glm::dmat2(quad[2].at - quad[0].at, quad[3].at - quad[1].at));
    const double areaPx = std::abs(formats::twiceSignedArea(onScreen)) / 2;
    for (size_t i = 0; i < face.count && areaPx > 0; ++i) {
        const glm::dvec3& seen = face.corners[i].seen;
        const glm::dmat2 steps(screenStep(seen, quad[2].seen - quad[0].seen),
                               screenStep(seen, quad[3].seen - quad[1].seen));
        ground.samples.push_back({face.corners[i].at, steps * perDiagonal * (view.focalPx() / seen.z),
                                  areaPx / static_cast<double>(face.count)});
    }
}

}  // namespace

GroundOutline findGroundOutline(const GroundInView& seen, const geo::View& view, const DrapeSurfaces& surfaces,
                                const glm::dmat2& toAxes) {
    GroundOutline ground;
    for (const auto& [at, span] : seen.cells) {
        Rect square = squareOf(at.tile);
        square.min.x = std::max(square.min.x + at.wrap, seen.foot.x - 0.5);
        square.max.x = std::min(square.max.x + at.wrap, seen.foot.x + 0.5);
        const double sideM = square.longerSide() * mapWidthM(square.centre().y);
        const double bulgeM = sideM * sideM / (4 * geo::polarRadiusM);
        const double middleM = surfaces.heightM(square.centre());

        std::array<Corner, 4> low;
        std::array<Corner, 4> high;
        std::array<Corner, 4> surface;
        for (int i = 0; i < 4; ++i) {
            const glm::dvec2 mercator(i == 0 || i == 3 ? square.min.x : square.max.x,
                                      i < 2 ? square.min.y : square.max.y);
            const glm::dvec3 up = geo::upAt(placeAt(mercator));
            const auto cornerAt = [&](double heightM) {
                return Corner{(geo::toEcef(up, heightM) - view.eye()) * view.axes(), toAxes * (mercator - seen.foot)};
            };
            low[i] = cornerAt(span.lowestM);
            high[i] = cornerAt(span.highestM + bulgeM);
            // The step at a file's edge is no slope.
            const double heightM = std::clamp(surfaces.heightM(mercator), middleM - sideM / 2, middleM + sideM / 2);
            surface[i] = cornerAt(std::clamp(heightM, span.lowestM, span.highestM));
        }
        const auto addFace = [&](const std::array<Corner, 4>& quad) {
            const Face face = clipToFrustum(quad, view);
            for (size_t i = 0; i < face.count; ++i) ground.hull.push_back(face.corners[i].at);
        };
        addFace(low);
        addFace(high);
        for (size_t i = 0; i < 4 && span.highestM + bulgeM - span.lowestM > sideM / 1000; ++i) {
            addFace({low[i], low[(i + 1) % 4], high[(i + 1) % 4], high[i]});
        }
        // An eye inside a cell is itself a corner of what it sees there.
        const double eyeM = view.camera().eye.heightM;
        if (square.owns(seen.foot) && eyeM >= span.lowestM && eyeM <= span.highestM) ground.hull.emplace_back(0);
        if (square.size().x > 0) addSamples(surface, view, ground);
    }
    ground.hull = convexHull(std::move(ground.hull));
    return ground;
}

}  // namespace geodrape::vectors
