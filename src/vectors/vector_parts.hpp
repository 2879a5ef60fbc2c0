#pragma once

namespace geodrape::vectors {

/// Which parts of a vector layer are shown.
struct VectorParts {
    bool areas = true;
    bool lines = true;
    bool labels = true;
    bool buildings = true;

    bool operator==(const VectorParts&) const = default;
};

}  // namespace geodrape::vectors
