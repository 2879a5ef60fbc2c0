#include "models/cloud/cloud_index.hpp"

#include <algorithm>
#include <chrono>
#include <map>

#include "base/jobs.hpp"
#include "models/cloud/cloud_cache.hpp"
#include "models/cloud/cloud_files.hpp"
#include "models/cloud/cloud_sorter.hpp"
#include "models/cloud/point_attributes.hpp"

namespace geodrape::models {
namespace {

/// An upper estimate of the bytes a point takes in an index, with colour, intensity and its share of coarse LODs.
constexpr uint64_t generousPointBytes = 24;
/// Reading's share of the progress bar. It really takes less for LAS, and more for LAZ and text.
constexpr double readingShare = 0.5;

double shareOf(size_t done, size_t total) {
    return static_cast<double>(done) / static_cast<double>(total);
}

void convert(std::span<const formats::FilePoint> from, bool sixteenBitColour, const glm::dvec3& axisScale,
             std::vector<CloudPoint>& to) {
    to.resize(from.size());
    for (size_t i = 0; i < from.size(); ++i) {
        to[i].position = toTreeUnits(from[i].position, axisScale);
        to[i].attributes = attributesOf(from[i], sixteenBitColour);
    }
}

IndexedCloud indexInMemory(std::vector<CloudPoint> points, ModelFacts facts, const glm::dvec3& axisScale) {
    const std::shared_ptr<CloudStore> store = makeMemoryStore(UINT64_MAX);
    std::vector<CloudPoint> scratch(points.size());
    const Forest forest = OctreeWriter(*store, mostNodePoints).write(points, scratch);
    const IndexSummary summary{
        .axisScale = axisScale, .typicalSpacing = forest.typicalSpacing(), .roots = forest.roots};
    return {std::move(facts), openIndexTree(store, summary)};
}

/// Publishes the tally's sample as a preview now and then, from whichever worker calls when one is due.
class Previewer {
public:
    Previewer(const CloudTally& tally, const IndexOptions& options) : tally_(tally), options_(options) {}

    void showIfDue() {
        const std::unique_lock lock(mutex_, std::try_to_lock);
        if (lock && std::chrono::steady_clock::now() >= due_) show(tally_.snapshot(options_.axisScale));
    }

    void show(CloudTally::Snapshot snapshot) {
        if (snapshot.sample.empty()) return;
        options_.onPreview(indexInMemory(std::move(snapshot.sample), std::move(snapshot.facts), options_.axisScale));
        due_ = std::chrono::steady_clock::now() + std::chrono::milliseconds(500);
    }

private:
    const CloudTally& tally_;
    const IndexOptions& options_;
    std::mutex mutex_;
    std::chrono::steady_clock::time_point due_;
};

/// One attempt to build an index, either in memory or on disk.
class Build {
public:
    using MakeStore = std::function<std::shared_ptr<CloudStore>()>;

    Build(CloudFiles& files, const IndexOptions& options, Progress& progress, MakeStore makeScratch)
        : files_(files),
          options_(options),
          progress_(progress),
          makeScratch_(std::move(makeScratch)),
          tally_(files.headers()),
          previewer_(tally_, options) {}

    IndexSummary writeTo(CloudStore& index, uint64_t signature) {
        writeIndexHeader(index);
        SpillFile spillFile = readFiles();
        CloudTally::Snapshot whole = files_.finalSnapshot(tally_, options_.axisScale);
        if (wantsPreviews()) previewer_.show(whole);

        const OctreeWriter writer(index, std::clamp<size_t>(options_.sizes.node, 64, mostNodePoints));
        const SortingJob job{writer, options_.sizes.bucket, makeScratch_, progress_, readingShare};
        const Forest forest = writeTreeOfSpillFile(std::move(spillFile), std::move(whole.sample), job);
        IndexSummary summary{signature, options_.axisScale, forest.typicalSpacing(), std::move(whole.facts),
                             forest.roots};
        writeIndexSummary(index, summary);
        return summary;
    }

private:
    struct Spilled {
        SpillBlock block;
        size_t file;
        bool sixteenBitColour;
    };

    bool wantsPreviews() const { return options_.onPreview && files_.expectedPoints() > options_.sizes.smallCloud; }

    /// Decoding can cost more than all the rest, so the files are read only once.
    SpillFile readFiles() {
        SpillFile spillFile{makeScratch_()};
        std::mutex mutex;
        std::map<uint64_t, Spilled> byKey;
        std::vector<std::vector<CloudPoint>> buffers(coreCount());
        const auto spill = [&](const PointRun& run, unsigned worker) {
            const bool sixteenBitColour = tally_.add(run);
            convert(run.points, sixteenBitColour, options_.axisScale, buffers[worker]);
            const geo::Box bounds = boundsOf(buffers[worker]);
            const SpillBlock block = writeSpillBlock(*spillFile.store, buffers[worker], bounds);
            const std::scoped_lock lock(mutex);
            byKey[run.key] = {block, run.file, sixteenBitColour};
            spillFile.bounds.include(bounds);
        };
        files_.readAll(spill, [&](size_t blocksDone) {
            progress_.report("Reading", readingShare * shareOf(blocksDone, files_.blockCount()));
            if (blocksDone >= CloudFiles::previewBlocks && wantsPreviews()) previewer_.showIfDue();
        });
        for (const auto& [key, spilled] : byKey) {
            spillFile.blocks.push_back(spilled.block);
            if (!spilled.sixteenBitColour) spillFile.blocks.back().colour = tally_.colourOverride(spilled.file);
        }
        return spillFile;
    }

    CloudFiles& files_;
    const IndexOptions& options_;
    Progress& progress_;
    MakeStore makeScratch_;
    CloudTally tally_;
    Previewer previewer_;
};

/// Returns nothing if the cloud proves too large for memory.
std::optional<IndexedCloud> buildInMemory(CloudFiles& files, const IndexOptions& options, Progress& progress) {
    const auto makeStore = [&options] { return makeMemoryStore(options.sizes.memoryBytes); };
    try {
        const std::shared_ptr<CloudStore> index = makeStore();
        const IndexSummary summary = Build(files, options, progress, makeStore).writeTo(*index, 0);
        return IndexedCloud{summary.facts, openIndexTree(index, summary)};
    } catch (const StoreFailure&) {
        return std::nullopt;
    }
}

IndexedCloud buildInCache(CloudFiles& files, const CloudCacheEntry& entry, const IndexOptions& options,
                          Progress& progress) {
    const auto makeStore = [&entry] { return std::make_shared<FileStore>(entry.path()); };
    const std::shared_ptr<FileStore> index = makeStore();
    return entry.keep(index, Build(files, options, progress, makeStore).writeTo(*index, entry.signature()));
}

}  // namespace

ModelFacts measureCloud(const CloudInput& input, Progress& progress) {
    CloudFiles files(input, progress);
    CloudTally tally(files.headers());
    files.readAll([&](const PointRun& run, unsigned) { tally.add(run); },
                  [&](size_t blocksDone) { progress.report("Reading", shareOf(blocksDone, files.blockCount())); });
    return files.finalSnapshot(tally, glm::dvec3(1)).facts;
}

IndexedCloud indexCloud(const CloudInput& input, const IndexOptions& options, Progress& progress) {
    std::optional<CloudCacheEntry> entry;
    if (!options.cacheDir.empty()) {
        entry.emplace(input, options, progress);
        if (std::optional<IndexedCloud> cached = entry->open()) return *std::move(cached);
    }
    CloudFiles files(input, progress);
    if (!entry || files.expectedPoints() <= options.sizes.smallCloud) {
        if (std::optional<IndexedCloud> cloud = buildInMemory(files, options, progress)) return *std::move(cloud);
        if (!entry) throw InputError(files.name(), "it is too large to index without a cache folder");
    }
    try {
        return buildInCache(files, *entry, options, progress);
    } catch (const StoreFailure& failure) {
        const std::string problem =
            "index cannot be written in " + entry->folder().string() + " (" + failure.what() + ")";
        const bool mayFit = files.expectedPoints() <= options.sizes.memoryBytes / generousPointBytes;
        std::optional<IndexedCloud> cloud = mayFit ? buildInMemory(files, options, progress) : std::nullopt;
        if (!cloud) throw InputError(files.name(), "its " + problem + "; make room, or choose another --cache-dir");
        cloud->facts.warnings.push_back("The " + problem + ", so it is kept in memory.");
        return *std::move(cloud);
    }
}

IndexedCloud indexPoints(std::vector<formats::FilePoint> points, const formats::CloudHeader& header,
                         const glm::dvec3& axisScale) {
    if (points.empty()) throw InputError("the cloud", "there are no points");
    CloudTally tally({header});
    const bool sixteenBitColour = tally.add({.points = points});
    std::vector<CloudPoint> converted;
    convert(points, sixteenBitColour, axisScale, converted);
    points = std::vector<formats::FilePoint>();
    return indexInMemory(std::move(converted), tally.snapshot(axisScale).facts, axisScale);
}

}  // namespace geodrape::models
