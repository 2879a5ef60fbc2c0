#pragma once

#include <functional>

#include "base/progress.hpp"
#include "models/cloud/cloud_octree.hpp"
#include "models/cloud/cloud_spill_file.hpp"

namespace geodrape::models {

/// The settings and services of one out-of-core sort.
struct SortingJob {
    const OctreeWriter& writer;
    /// The most points that one worker sorts in memory.
    size_t bucketPoints;
    /// Creates temporary storage.
    std::function<std::shared_ptr<CloudStore>()> makeScratch;
    Progress& progress;
    /// The progress of the whole build, from 0 to 1, when sorting begins.
    double startShare;
};

/// Writes the octree of a spill file (unsorted points in temporary storage) of any size, on all cores. It bucket-sorts
/// the points into the top cells of the octree, then builds each bucket's subtree in memory. `sample` is a uniform
/// sample of the points. Throws StoreFailure or Cancelled.
Forest writeTreeOfSpillFile(SpillFile spillFile, std::vector<CloudPoint> sample, const SortingJob& job);

}  // namespace geodrape::models
