#pragma once

#include <cstddef>
#include <memory>

namespace geodrape::terrain {

struct GroundMesh;
struct GroundPatch;
struct HeightBlock;

/// GPU storage for the terrain's mesh patches and height blocks (square grids of heights). The renderer implements it.
class GroundStore {
public:
    virtual ~GroundStore() = default;

    /// Uploads the missing parts of the next mesh, for about `seconds` at most. Returns whether all are uploaded.
    virtual bool prepare(const GroundMesh& mesh, double seconds) = 0;
    virtual size_t bytes() const = 0;
};

}  // namespace geodrape::terrain
