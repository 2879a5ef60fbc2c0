#pragma once

#include <functional>

#include "base/progress.hpp"
#include "models/cloud/cloud_octree.hpp"
#include "models/cloud/cloud_pile.hpp"

namespace geodrape {

struct SortingJob {
    const OctreeWriter& writer;
    /// The most points that a core sorts in memory.
    size_t bucketPoints;
    std::function<std::shared_ptr<CloudStore>()> makeScratch;
    Progress& progress;
    /// Of the whole job, when this part begins.
    double startShare;
};

/// Writes the tree of a pile of any size on all cores: deals it into buckets, which are the cells at the top of the
/// octree, and builds each in memory. `sample` is an even sample of the pile. Throws StoreFailure or Cancelled.
Forest writeTreeOfPile(Pile pile, std::vector<CloudPoint> sample, const SortingJob& job);

}  // namespace geodrape
