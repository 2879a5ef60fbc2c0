#include "models/cloud/cloud_files.hpp"

#include <algorithm>
#include <filesystem>

#include "base/jobs.hpp"

namespace geodrape::models {
namespace {

/// Files beyond this many are closed once their header is read, and opened again when their turn comes.
constexpr size_t filesKeptOpen = 32;
/// The low bits of PointRun::key, which number the runs within one block.
constexpr unsigned runBits = 16;

}  // namespace

CloudFiles::CloudFiles(const CloudInput& input, const Progress& progress)
    : input_(input), files_(input.files.size()), headers_(input.files.size()) {
    parallelFor(files_.size(), [&](size_t index, unsigned) {
        progress.throwIfCancelled();
        File& file = files_[index];
        const std::shared_ptr<const formats::CloudReader> reader = open(index);
        headers_[index] = reader->header();
        headers_[index].crs = {};
        file.blocks = reader->blockCount();
        file.warnings = reader->warnings();
        if (index < filesKeptOpen) file.reader = reader;
    });
    for (const File& file : files_) blockEnds_.push_back(blockCount() + file.blocks);
}

std::string CloudFiles::name() const {
    const std::vector<std::string>& names = input_.files;
    if (names.empty()) return "the cloud";
    return names.size() == 1 ? names[0] : names[0] + " and " + std::to_string(names.size() - 1) + " more";
}

uint64_t CloudFiles::expectedPoints() const {
    uint64_t sum = 0;
    for (const formats::CloudHeader& header : headers_) sum += header.expectedPoints;
    return sum;
}

std::shared_ptr<const formats::CloudReader> CloudFiles::open(size_t file) const {
    return input_.openReader(input_.openSource(input_.files[file]));
}

void CloudFiles::readBlock(size_t file, size_t block, std::vector<formats::FilePoint>& points) {
    File& state = files_[file];
    std::unique_lock lock(state.mutex);
    if (!state.reader) state.reader = open(file);
    const std::shared_ptr<const formats::CloudReader> reader = state.reader;
    lock.unlock();
    if (reader->blockCount() != state.blocks)
        throw InputError(input_.files[file], "it changed while it was being read");
    reader->readBlock(block, points);
    lock.lock();
    if (++state.blocksRead < state.blocks) return;
    state.warnings = reader->warnings();
    state.reader.reset();
}

std::vector<size_t> CloudFiles::readingOrder() const {
    const size_t stride = std::max<size_t>(1, blockCount() / previewBlocks);
    std::vector<size_t> order;
    for (const bool scouts : {true, false}) {
        for (size_t block = 0; block < blockCount(); ++block) {
            if ((block % stride == stride / 2) == scouts) order.push_back(block);
        }
    }
    return order;
}

void CloudFiles::readAll(const std::function<void(const PointRun&, unsigned)>& onRun,
                         const std::function<void(size_t)>& onBlock) {
    for (File& file : files_) file.blocksRead = 0;
    const std::vector<size_t> order = readingOrder();
    std::vector<std::vector<formats::FilePoint>> buffers(coreCount());
    std::atomic<size_t> blocksDone = 0;
    parallelFor(order.size(), [&](size_t turn, unsigned worker) {
        const size_t block = order[turn];
        const auto file = static_cast<size_t>(std::ranges::upper_bound(blockEnds_, block) - blockEnds_.begin());
        readBlock(file, block - (blockEnds_[file] - files_[file].blocks), buffers[worker]);
        uint64_t key = uint64_t{block} << runBits;
        for (std::span<const formats::FilePoint> rest = buffers[worker]; !rest.empty();) {
            const PointRun run{file, key++, rest.first(std::min(rest.size(), PointRun::longest))};
            onRun(run, worker);
            rest = rest.subspan(run.points.size());
        }
        onBlock(++blocksDone);
    });
}

CloudTally::Snapshot CloudFiles::finalSnapshot(const CloudTally& tally, const glm::dvec3& axisScale) const {
    CloudTally::Snapshot snapshot = tally.snapshot(axisScale);
    if (snapshot.facts.count == 0) {
        const bool explained = files_.size() == 1 && !files_[0].warnings.empty();
        throw InputError(name(), "there are no points" + (explained ? ". " + files_[0].warnings[0] : ""));
    }
    std::vector<std::string>& warnings = snapshot.facts.warnings;
    for (size_t file = 0; file < files_.size(); ++file) {
        const std::string subject =
            files_.size() > 1 ? std::filesystem::path(input_.files[file]).filename().string() + ": " : "";
        for (const std::string& warning : files_[file].warnings) warnings.push_back(subject + warning);
        if (tally.countOf(file) == 0) warnings.push_back(subject + "There are no points.");
    }
    return snapshot;
}

}  // namespace geodrape::models
