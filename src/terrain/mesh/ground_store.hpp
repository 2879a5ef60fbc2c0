#pragma once

#include <cstddef>
#include <memory>

namespace geodrape {

struct GroundMesh;
struct GroundPatch;
struct HeightBlock;

/// Where patches and blocks are kept for drawing. The renderer has the real one.
class GroundStore {
public:
    virtual ~GroundStore() = default;

    /// Takes in what it lacks of a mesh that is to be drawn next, for about so long. Returns whether it has all.
    virtual bool prepare(const GroundMesh& mesh, double seconds) = 0;
    virtual size_t bytes() const = 0;
};

}  // namespace geodrape
