#pragma once

#include "analysis/surfaces/piece.hpp"

namespace geodrape {

/// A ball of this fatness just closes the gaps beside it.
constexpr double closingFatness = 0.95;
constexpr double greatestFatness = 3 * closingFatness;

struct ModelHit : PieceHit {
    TreeNode node;
};

/// What a file says of one of its points.
struct PointFacts {
    glm::dvec3 coordinates{0};
    /// For a cloud.
    std::optional<PointLook> look;
};

/// The finest level of one mesh or cloud, loaded as far as queries reach into its tree. For one thread at a time.
/// Everything blocks, and throws InputError.
class ModelSurface {
public:
    explicit ModelSurface(PlacedModel model);

    const PlacedModel& model() const { return model_; }
    /// Around all of it, stray points too.
    GeoBox bounds() const;
    /// These two are as in Piece.
    std::optional<ModelHit> cast(Ray ray, double fatness);
    std::optional<ModelHit> nearest(const glm::dvec3& point, double withinM);
    /// Limits the leaves that stay in memory.
    void setCacheBytes(size_t bytes) { cacheBytes_ = bytes; }
    /// The nearest first.
    std::vector<std::shared_ptr<const Piece>> piecesAround(const glm::dvec3& point, double withinM, size_t most);
    PointFacts factsOf(const ModelHit& hit) const;

private:
    struct Node {
        TreeNode node;
        /// None where the projection cannot tell.
        std::optional<OrientedBox> box;
        std::vector<Node> children;
        std::shared_ptr<const Piece> piece;
        uint64_t usedAt = 0;
    };

    std::vector<Node> nodesFor(const std::vector<TreeNode>& nodes) const;
    void open(Node& node);
    void dropOldPieces();
    /// Visits the leaves whose `reachOf` is under `bestM`, the nearest first.
    template <class Reach, class Visit>
    void search(const double& bestM, const Reach& reachOf, const Visit& visit);

    PlacedModel model_;
    std::vector<Node> roots_;
    std::vector<Node*> loaded_;
    size_t bytes_ = 0;
    size_t cacheBytes_ = 64 << 20;
    uint64_t uses_ = 0;
};

}  // namespace geodrape
