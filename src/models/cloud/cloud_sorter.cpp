#include "models/cloud/cloud_sorter.hpp"

#include <algorithm>
#include <mutex>
#include <numeric>

#include "base/jobs.hpp"
#include "models/cloud/cloud_split.hpp"

namespace geodrape::models {
namespace {

/// More buckets in one pass would make the spill blocks too small to read quickly.
constexpr size_t mostSplits = 256;
constexpr size_t bucketSamplePoints = 65536;

bool holds(const geo::Box& box, const glm::dvec3& point) {
    return point.x >= box.min.x && point.x <= box.max.x && point.y >= box.min.y && point.y <= box.max.y &&
           point.z >= box.min.z && point.z <= box.max.z;
}

/// The top of an octree, as a sample predicts it. Cell 0 is all space, and cells that are not split are buckets.
class BucketPlan {
public:
    struct Cell {
        size_t parent = 0;
        std::optional<OctreeSplit> split;
        size_t firstChild = 0;
        /// The part of the spill file's bounds that the cell covers.
        geo::Box region;
    };

    BucketPlan(std::vector<CloudPoint> sample, const geo::Box& bounds, size_t samplesPerBucket)
        : cells_{{.region = bounds}} {
        std::vector<std::span<CloudPoint>> contents{sample};
        for (size_t cell = 0; cell < cells_.size() && cells_.size() < mostSplits * OctreeSplit::octants; ++cell) {
            std::span<CloudPoint> points = contents[cell];
            const geo::Box region = cells_[cell].region;
            if ((cell > 0 && points.size() <= samplesPerBucket) || region.min == region.max) continue;
            // Around duplicates of one point the cells shrink, until the duplicates have a bucket to themselves.
            const geo::Box sampled = boundsOf(points);
            const OctreeSplit split(longestSide(sampled) > 0 ? sampled : region);
            cells_[cell].split = split;
            cells_[cell].firstChild = cells_.size();
            for (unsigned octant = 0; octant < OctreeSplit::octants; ++octant) {
                const auto inside = [&](const CloudPoint& point) { return split.octantOf(point.position) == octant; };
                const size_t count = points.size() - std::ranges::partition(points, inside).size();
                cells_.push_back({.parent = cell, .region = split.clip(region, octant)});
                contents.push_back(points.first(count));
                points = points.subspan(count);
            }
        }
    }

    const std::vector<Cell>& cells() const { return cells_; }

    /// Most files keep neighbours together, so the bucket of the point before is a good `guess`.
    size_t bucketOf(const glm::dvec3& point, size_t guess) const {
        if (!cells_[guess].split && holds(cells_[guess].region, point)) return guess;
        size_t cell = 0;
        while (cells_[cell].split) cell = cells_[cell].firstChild + cells_[cell].split->octantOf(point);
        return cell;
    }

    /// Depth first, so that siblings follow each other.
    void listBuckets(size_t cell, std::vector<size_t>& buckets) const {
        if (!cells_[cell].split) return buckets.push_back(cell);
        for (unsigned octant = 0; octant < OctreeSplit::octants; ++octant) {
            listBuckets(cells_[cell].firstChild + octant, buckets);
        }
    }

private:
    std::vector<Cell> cells_;
};

/// Joins the forests of a plan's cells as soon as all siblings are done, so that few wait in memory. Thread-safe.
class Assembly {
public:
    Assembly(const BucketPlan& plan, const OctreeWriter& writer)
        : plan_(plan), writer_(writer), forests_(plan.cells().size()), childrenDone_(plan.cells().size()) {}

    void finish(size_t cell, Forest forest) {
        forests_[cell] = std::move(forest);
        const size_t parent = plan_.cells()[cell].parent;
        if (cell == 0 || ++childrenDone_[parent] < OctreeSplit::octants) return;
        std::vector<Forest> parts;
        for (Forest& part : std::span(forests_).subspan(plan_.cells()[parent].firstChild, OctreeSplit::octants)) {
            if (!part.roots.empty()) parts.push_back(std::move(part));
        }
        finish(parent, writer_.join(std::move(parts)));
    }

    Forest result() && { return std::move(forests_[0]); }

private:
    const BucketPlan& plan_;
    const OctreeWriter& writer_;
    std::vector<Forest> forests_;
    std::vector<std::atomic<unsigned>> childrenDone_;
};

class Sorter {
public:
    Sorter(const SortingJob& job, uint64_t count) : job_(job), count_(count), workspaces_(coreCount()) {}

    Forest write(SpillFile spillFile, std::vector<CloudPoint> sample) {
        const uint64_t count = spillFile.count();
        if (fitsInMemory(spillFile)) return writeInMemory(spillFile, workspaces_[0]);
        if (spillFile.bounds.min == spillFile.bounds.max) return writeCopies(std::move(spillFile));
        if (sample.empty()) sample = sampleOf(spillFile);
        // Buckets are planned to be not quite full, since the sample only estimates their counts.
        const size_t samplesPerBucket = sample.size() * (job_.bucketPoints * 7 / 8) / count;
        const BucketPlan plan(std::move(sample), spillFile.bounds, samplesPerBucket);
        std::vector<SpillFile> buckets = bucketSort(spillFile, plan);
        spillFile = {};
        return writeBuckets(plan, std::move(buckets));
    }

private:
    struct Workspace {
        std::vector<CloudPoint> points;
        std::vector<CloudPoint> scratch;
        std::vector<uint32_t> buckets;

        void load(const SpillFile& spillFile, std::span<const SpillBlock> blocks) {
            points.clear();
            spillFile.read(blocks, points);
            if (scratch.size() < points.size()) scratch.resize(points.size());
        }
    };

    bool fitsInMemory(const SpillFile& spillFile) const {
        return spillFile.count() <= job_.bucketPoints || spillFile.blocks.size() == 1;
    }

    /// Bucket-sorting every point once takes about half as long as writing the tree.
    void report(const char* stage) const {
        const uint64_t done = std::min<uint64_t>(sorted_, count_) + 2 * written_;
        const double share = static_cast<double>(done) / static_cast<double>(3 * count_);
        job_.progress.report(stage, job_.startShare + (1 - job_.startShare) * share);
    }

    Forest writeInMemory(const SpillFile& spillFile, Workspace& space) {
        if (spillFile.blocks.empty()) return {};
        space.load(spillFile, spillFile.blocks);
        Forest forest = job_.writer.write(space.points, std::span(space.scratch).first(space.points.size()));
        written_ += space.points.size();
        report("Indexing");
        return forest;
    }

    Forest writeCopies(SpillFile spillFile) {
        const auto middle = spillFile.blocks.begin() + std::ssize(spillFile.blocks) / 2;
        std::vector<Forest> halves;
        halves.push_back(write({spillFile.store, {spillFile.blocks.begin(), middle}, spillFile.bounds}, {}));
        halves.push_back(write({spillFile.store, {middle, spillFile.blocks.end()}, spillFile.bounds}, {}));
        return job_.writer.join(std::move(halves));
    }

    std::vector<CloudPoint> sampleOf(const SpillFile& spillFile) {
        const auto batches = spillFile.batches(job_.bucketPoints / 2);
        const size_t stride = spillFile.count() / bucketSamplePoints + 1;
        std::vector<std::vector<CloudPoint>> parts(batches.size());
        parallelFor(batches.size(), [&](size_t batch, unsigned worker) {
            job_.progress.throwIfCancelled();
            Workspace& space = workspaces_[worker];
            space.load(spillFile, batches[batch]);
            for (size_t i = 0; i < space.points.size(); i += stride) parts[batch].push_back(space.points[i]);
        });
        std::vector<CloudPoint> sample;
        for (const auto& part : parts) sample.insert(sample.end(), part.begin(), part.end());
        return sample;
    }

    /// Fills the scratch with the points in the order of their cells, and returns where each cell's points end.
    static std::vector<size_t> sortByBucket(Workspace& space, const BucketPlan& plan) {
        std::vector<size_t> next(plan.cells().size());
        space.buckets.resize(space.points.size());
        for (size_t i = 0, bucket = 0; i < space.points.size(); ++i) {
            bucket = plan.bucketOf(space.points[i].position, bucket);
            space.buckets[i] = static_cast<uint32_t>(bucket);
            ++next[bucket];
        }
        std::exclusive_scan(next.begin(), next.end(), next.begin(), size_t{0});
        for (size_t i = 0; i < space.points.size(); ++i) space.scratch[next[space.buckets[i]]++] = space.points[i];
        return next;
    }

    /// Returns a spill file for each of the plan's cells.
    std::vector<SpillFile> bucketSort(const SpillFile& spillFile, const BucketPlan& plan) {
        const std::shared_ptr<CloudStore> store = job_.makeScratch();
        std::vector<SpillFile> buckets(plan.cells().size(), {store});
        const auto batches = spillFile.batches(job_.bucketPoints / 2);
        // Kept by batch, so that the tree does not depend on which core was first.
        std::vector<std::vector<std::pair<size_t, SpillBlock>>> blocks(batches.size());
        std::mutex boundsMutex;
        parallelFor(batches.size(), [&](size_t batch, unsigned worker) {
            Workspace& space = workspaces_[worker];
            space.load(spillFile, batches[batch]);
            const std::vector<size_t> ends = sortByBucket(space, plan);
            for (size_t cell = 0, begin = 0; cell < ends.size(); begin = ends[cell++]) {
                if (ends[cell] == begin) continue;
                const auto points = std::span(space.scratch).subspan(begin, ends[cell] - begin);
                const geo::Box bounds = boundsOf(points);
                blocks[batch].emplace_back(cell, writeSpillBlock(*store, points, bounds));
                const std::scoped_lock lock(boundsMutex);
                buckets[cell].bounds.include(bounds);
            }
            sorted_ += space.points.size();
            report("Sorting");
        });
        for (const auto& ofBatch : blocks) {
            for (const auto& [cell, block] : ofBatch) buckets[cell].blocks.push_back(block);
        }
        return buckets;
    }

    /// Small buckets get one worker each. A bucket that is still too large is bucket-sorted again by all workers.
    Forest writeBuckets(const BucketPlan& plan, std::vector<SpillFile> buckets) {
        Assembly assembly(plan, job_.writer);
        std::vector<size_t> order;
        plan.listBuckets(0, order);
        for (auto first = order.begin(); first != order.end();) {
            const auto large =
                std::find_if(first, order.end(), [&](size_t cell) { return !fitsInMemory(buckets[cell]); });
            const std::span small(first, large);
            parallelFor(small.size(), [&](size_t i, unsigned worker) {
                assembly.finish(small[i], writeInMemory(buckets[small[i]], workspaces_[worker]));
            });
            if (large == order.end()) break;
            assembly.finish(*large, write(std::move(buckets[*large]), {}));
            first = large + 1;
        }
        return std::move(assembly).result();
    }

    const SortingJob& job_;
    uint64_t count_;
    std::vector<Workspace> workspaces_;
    std::atomic<uint64_t> sorted_ = 0;
    std::atomic<uint64_t> written_ = 0;
};

}  // namespace

Forest writeTreeOfSpillFile(SpillFile spillFile, std::vector<CloudPoint> sample, const SortingJob& job) {
    Sorter sorter(job, spillFile.count());
    return sorter.write(std::move(spillFile), std::move(sample));
}

}  // namespace geodrape::models
