#pragma once

namespace geodrape {

/// What shows of a layer.
struct VectorParts {
    bool areas = true;
    bool lines = true;
    bool labels = true;
    bool buildings = true;

    bool operator==(const VectorParts&) const = default;
};

}  // namespace geodrape
