#include "vectors/geometry/tessellator.hpp"

#include <GL/glu.h>

#include <deque>
#include <memory>

namespace geodrape::vectors {
namespace {

/// Whether the ring turns one way only, and goes round once.
bool isConvex(const Ring& ring) {
    int turn = 0;
    int reversals = 0;
    double lastStepX = 0;
    for (size_t i = 0; i <= ring.size(); ++i) {
        const glm::dvec2 in = ring[(i + 1) % ring.size()] - ring[i % ring.size()];
        const glm::dvec2 out = ring[(i + 2) % ring.size()] - ring[(i + 1) % ring.size()];
        const double cross = in.x * out.y - in.y * out.x;
        if (cross == 0 || turn * cross < 0) return false;
        turn = cross > 0 ? 1 : -1;
        reversals += in.x * lastStepX < 0;
        if (in.x != 0) lastStepX = in.x;
    }
    return reversals <= 2;
}

/// One run of GLU's tessellator, which reports through callbacks.
struct Sweep {
    std::vector<Ring> runs;
    std::deque<glm::dvec2> crossings;
    bool failed = false;

    static void begin(GLenum /*type*/, Sweep* sweep) { sweep->runs.emplace_back(); }
    static void vertex(const glm::dvec2* point, Sweep* sweep) { sweep->runs.back().push_back(*point); }
    /// Asking for edge flags gets plain triangles in place of fans and strips.
    static void edgeFlag(GLboolean /*isOuter*/, Sweep* /*sweep*/) {}
    static void error(GLenum /*code*/, Sweep* sweep) { sweep->failed = true; }
    static void combine(const GLdouble* at, void** /*sources*/, const GLfloat* /*weights*/, void** made, Sweep* sweep) {
        *made = &sweep->crossings.emplace_back(at[0], at[1]);
    }

    Sweep(std::span<const Ring> rings, bool outlineOnly) {
        const std::unique_ptr<GLUtesselator, void (*)(GLUtesselator*)> owner(gluNewTess(), gluDeleteTess);
        GLUtesselator* tess = owner.get();
        if (tess == nullptr) throw std::bad_alloc();
        gluTessCallback(tess, GLU_TESS_BEGIN_DATA, reinterpret_cast<_GLUfuncptr>(begin));
        gluTessCallback(tess, GLU_TESS_VERTEX_DATA, reinterpret_cast<_GLUfuncptr>(vertex));
        gluTessCallback(tess, GLU_TESS_EDGE_FLAG_DATA, reinterpret_cast<_GLUfuncptr>(edgeFlag));
        gluTessCallback(tess, GLU_TESS_ERROR_DATA, reinterpret_cast<_GLUfuncptr>(error));
        gluTessCallback(tess, GLU_TESS_COMBINE_DATA, reinterpret_cast<_GLUfuncptr>(combine));
        gluTessProperty(tess, GLU_TESS_BOUNDARY_ONLY, outlineOnly ? GL_TRUE : GL_FALSE);
        gluTessNormal(tess, 0, 0, 1);
        gluTessBeginPolygon(tess, this);
        for (const Ring& ring : rings) {
            gluTessBeginContour(tess);
            for (const glm::dvec2& point : ring) {
                glm::dvec3 at(point, 0);
                gluTessVertex(tess, &at.x, const_cast<glm::dvec2*>(&point));
            }
            gluTessEndContour(tess);
        }
        gluTessEndPolygon(tess);
    }
};

/// GLU's sweep cannot be cancelled, so input that would take quadratic time is detected beforehand.
bool hasTooManyCrossings(std::span<const Ring> rings) {
    Rect bounds;
    double length = 0;
    size_t edges = 0;
    for (const Ring& ring : rings) {
        bounds.include(Rect::around(ring));
        edges += ring.size();
        for (size_t i = 1; i < ring.size(); ++i) {
            const glm::dvec2 step = glm::abs(ring[i] - ring[i - 1]);
            length += std::min(step.x, step.y);
        }
    }
    // Edges that cross the bounds n times may intersect in about n squared places.
    const double passes = edges == 0 ? 0 : length / bounds.longerSide();
    return passes > 500 && passes > static_cast<double>(edges) / 50;
}

}  // namespace

std::optional<std::vector<glm::dvec2>> tessellate(std::span<const Ring> rings) {
    std::vector<glm::dvec2> corners;
    if (rings.size() == 1 && rings[0].size() >= 3 && isConvex(rings[0])) {
        const Ring& ring = rings[0];
        for (size_t i = 2; i < ring.size(); ++i) corners.insert(corners.end(), {ring[0], ring[i - 1], ring[i]});
        return corners;
    }
    if (hasTooManyCrossings(rings)) return std::nullopt;
    const Sweep sweep(rings, false);
    if (sweep.failed) return std::nullopt;
    for (const Ring& run : sweep.runs) corners.insert(corners.end(), run.begin(), run.end());
    return corners;
}

std::optional<std::vector<Ring>> resolveIntersections(std::span<const Ring> rings) {
    if (hasTooManyCrossings(rings)) return std::nullopt;
    Sweep sweep(rings, true);
    return sweep.failed ? std::nullopt : std::optional(std::move(sweep.runs));
}

}  // namespace geodrape::vectors
