#include "analysis/surfaces/plan_index.hpp"

#include <algorithm>
#include <array>

#include "models/place/fitted_mapping.hpp"

namespace geodrape::analysis {

PlanIndex::PlanIndex(PlacedModel model, CloudSurface surface, LeafCache& cache)
    : model_(std::move(model)),
      surface_(surface),
      cache_(cache),
      frame_(model_.bounds.middle()),
      roots_(nodesFor(model_.tree->roots())) {}

PlanIndex::~PlanIndex() {
    const std::scoped_lock lock(cache_.mutex);
    forget(roots_);
}

void PlanIndex::forget(std::span<const std::unique_ptr<Node>> nodes) {
    for (const auto& node : nodes) {
        cache_.leaves.erase(node.get());
        forget(node->children);
    }
}

void PlanIndex::toPlan(std::span<glm::dvec3> points) const {
    model_.projection->apply(points);
    for (glm::dvec3& point : points) {
        const geo::Geodetic place = geo::toGeodetic(glm::dvec3(model_.toEarth * glm::dvec4(point, 1)));
        point = {frame_.toPlan(place), place.heightM};
    }
}

std::vector<std::unique_ptr<PlanIndex::Node>> PlanIndex::nodesFor(const std::vector<models::TreeNode>& nodes) const {
    std::vector<std::unique_ptr<Node>> made;
    for (const models::TreeNode& node : nodes) {
        Node& added = *made.emplace_back(std::make_unique<Node>());
        added.node = node;
        std::vector<glm::dvec3> lattice;
        lattice.reserve(27);
        for (int i = 0; i < 27; ++i)
            lattice.push_back(node.bounds.min +
                              node.bounds.size() * glm::dvec3(glm::ivec3(i % 3, i / 3 % 3, i / 9)) / 2.0);
        toPlan(lattice);
        for (const glm::dvec3& point : lattice) added.box.include(point);
        // The sides bow between the lattice's points, by a share that grows with the node's size.
        const double sizeM = glm::distance(added.box.low, added.box.high);
        const bool isPlaced = std::ranges::all_of(lattice, [](const glm::dvec3& at) { return std::isfinite(at.x); });
        const double marginM = 0.002 + sizeM * (1e-3 + sizeM / geo::equatorRadiusM);
        added.box = isPlaced ? PlanBox{added.box.low - marginM, added.box.high + marginM} : PlanBox::around({});
    }
    return made;
}

LeafGrids PlanIndex::open(Node& node) {
    const std::scoped_lock loading(node.mutex);
    if (!node.children.empty()) return nullptr;
    {
        const std::scoped_lock lock(cache_.mutex);
        if (const LeafGrids* grids = cache_.leaves.find(&node)) return *grids;
    }
    models::LoadedNode loaded = model_.tree->loadForAnalysis(node.node);
    node.children = nodesFor(loaded.children);
    if (!node.children.empty()) return nullptr;

    std::vector<glm::dvec3>& points = loaded.chunk.positions;
    size_t kept = 0;
    for (size_t i = 0; i < points.size(); ++i) {
        const models::PointAttributes& look = loaded.chunk.attributes.points[i];
        const bool isOfClass = surface_ == CloudSurface::Ground ? isGroundClass(look.classification)
                                                                : !model_.hiddenClasses[look.classification];
        if (isOfClass && (model_.showWithheld || (look.flags & models::PointAttributes::withheldFlag) == 0))
            points[kept++] = points[i];
    }
    points.resize(kept);
    models::applyFitted([this](std::span<glm::dvec3> some) { toPlan(some); }, model_.tree->axisScale(), points);
    std::erase_if(points, [](const glm::dvec3& point) { return !std::isfinite(point.x + point.y + point.z); });

    auto grids = std::make_shared<const std::vector<PointGrid>>(PointGrid::build(points));
    constexpr size_t bookkeepingBytes = 128;
    size_t bytes = bookkeepingBytes;
    for (const PointGrid& grid : *grids) bytes += grid.bytes();
    const std::scoped_lock lock(cache_.mutex);
    return cache_.leaves.put(&node, std::move(grids), bytes);
}

void PlanIndex::Cursor::addNear(std::span<const std::unique_ptr<Node>> nodes) {
    for (const auto& node : nodes) {
        if (node->box.overlaps(region_)) near_.push_back({node.get(), nullptr});
    }
}

void PlanIndex::Cursor::moveTo(const Disc& disc) {
    constexpr double marginSpacings = 40;
    region_ = PlanBox::around({disc.centre, disc.radiusM + marginSpacings * index_.model_.spacingM});
    for (Entry& entry : near_) {
        if (entry.grids) left_.push_back(std::move(entry));
    }
    near_.clear();
    addNear(index_.roots_);
}

void PlanIndex::Cursor::collect(const Disc& disc, const Disc& clip, std::vector<PlanPoint>& found) {
    const PlanBox wanted = PlanBox::around(disc);
    if (!region_.contains(wanted)) moveTo(disc);
    for (size_t i = 0; i < near_.size();) {
        Node& node = *near_[i].node;
        if (!node.box.overlaps(wanted) || (std::isfinite(clip.radiusM) && !node.box.overlaps(clip))) {
            ++i;
            continue;
        }
        if (!near_[i].grids) {
            progress_.throwIfCancelled();
            const auto held = std::ranges::find(left_, &node, &Entry::node);
            near_[i].grids = held != left_.end() ? held->grids : index_.open(node);
        }
        if (near_[i].grids) {
            for (const PointGrid& grid : *near_[i++].grids) grid.collect(disc, clip, found);
        } else {
            near_.erase(near_.begin() + static_cast<ptrdiff_t>(i));
            addNear(node.children);
        }
    }
}

}  // namespace geodrape::analysis
