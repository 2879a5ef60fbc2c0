#include "terrain/delta_grid.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <glm/common.hpp>

#include "base/error.hpp"
#include "formats/tiles/compression.hpp"

namespace geodrape::terrain {
namespace {

constexpr std::string_view editsMagic = "GDEDIT";
constexpr uint8_t formatVersion = 1;

HeightBlockId ancestorOf(const HeightBlockId& id, int level) {
    return {id.face, level, id.x >> (id.level - level), id.y >> (id.level - level)};
}

bool isValidBlock(const DeltaGrid::Block& block) {
    const HeightBlockId& id = block.id;
    return id.face >= 0 && id.face < cubeFaces && id.level >= rootLevel && id.level <= finestLevel &&
           std::min(id.x, id.y) >= 0 && std::max(id.x, id.y) < id.blocksAcross() &&
           std::ranges::all_of(block.deltasM, [](float deltaM) { return std::abs(deltaM) < 1e6F; });
}

}  // namespace

void DeltaGrid::add(const HeightBlockId& id, const Heights& deltasM) {
    if (blocks_.size() >= maxEditBlocks && !blocks_.contains(id.key()))
        throw InputError("the terrain's edits",
                         fmt::format("they are limited to {} blocks; use a coarser cell", maxEditBlocks));
    std::shared_ptr<const Block>& kept = blocks_[id.key()];
    auto sum = std::make_shared<Block>(Block{id, deltasM});
    for (size_t i = 0; kept && i < deltasM.size(); ++i) sum->deltasM[i] += kept->deltasM[i];
    kept = sum;
    nodes_[id.key()].block = kept.get();
    for (int level = rootLevel; level <= id.level; ++level) {
        int& finest = nodes_[ancestorOf(id, level).key()].finestLevel;
        finest = std::max(finest, id.level);
    }
}

const DeltaGrid::Node* DeltaGrid::find(const HeightBlockId& id) const {
    const auto found = nodes_.find(id.key());
    return found == nodes_.end() ? nullptr : &found->second;
}

double DeltaGrid::deltaM(const FacePoint& point) const {
    const HeightBlockId finest = HeightBlockId::containing(point, finestLevel);
    double sumM = 0;
    for (int level = rootLevel; level <= finestLevel; ++level) {
        const Node* node = find(ancestorOf(finest, level));
        if (node == nullptr) break;
        if (node->block != nullptr)
            sumM += interpolateBlock(node->block->deltasM.data(), node->block->id.shareOf(point.at));
    }
    return sumM;
}

int DeltaGrid::finestLevelOver(const HeightBlockId& id) const {
    int finest = 0;
    for (int level = rootLevel; level <= id.level; ++level) {
        const Node* node = find(ancestorOf(id, level));
        if (node == nullptr) break;
        if (level == id.level) return node->finestLevel;
        if (node->block != nullptr) finest = level;
    }
    return finest;
}

int DeltaGrid::finestLevelOver(const geo::GeoBox& box, const HeightBlockId& id, int known) const {
    const Node* node = find(id);
    if (node == nullptr || node->finestLevel <= known || !id.bounds().overlaps(box)) return known;
    if (node->block != nullptr) known = std::max(known, id.level);
    for (int quadrant = 0; id.level < finestLevel && quadrant < 4; ++quadrant)
        known = finestLevelOver(box, id.child(quadrant), known);
    return known;
}

int DeltaGrid::finestLevelOver(const geo::GeoBox& box) const {
    int finest = 0;
    for (int face = 0; face < cubeFaces; ++face) finest = finestLevelOver(box, {face}, finest);
    return finest;
}

std::vector<geo::GeoBox> DeltaGrid::differences(const DeltaGrid* one, const DeltaGrid* other) {
    // Beyond this count, the last box grows instead.
    constexpr size_t maxBoxes = 64;
    std::vector<geo::GeoBox> boxes;
    for (const auto& [these, those] : {std::pair(one, other), std::pair(other, one)}) {
        if (these == nullptr || these == those) continue;
        for (const auto& [key, block] : these->blocks_) {
            const Node* counterpart = those != nullptr ? those->find(block->id) : nullptr;
            if (counterpart != nullptr && counterpart->block == block.get()) continue;
            if (boxes.size() < maxBoxes) boxes.push_back(block->id.bounds());
            boxes.back() = boxes.back().joinedWith(block->id.bounds());
        }
    }
    return boxes;
}

Bytes packEdits(const DeltaGrid& edits) {
    static_assert(sizeof(DeltaGrid::Block) == 16 + sizeof(DeltaGrid::Heights));
    Bytes plain(edits.blocks().size() * sizeof(DeltaGrid::Block));
    size_t count = 0;
    for (const auto& [key, block] : edits.blocks()) storeLittle(&plain[count++ * sizeof *block], *block);
    Bytes packed = formats::compressZstd(plain);
    packed.insert(packed.begin(), formatVersion);
    packed.insert(packed.begin(), editsMagic.begin(), editsMagic.end());
    return packed;
}

DeltaGrid unpackEdits(ByteSpan bytes, std::string_view subject) {
    constexpr size_t blockBytes = sizeof(DeltaGrid::Block);
    const auto require = [&](bool holds) {
        if (!holds) throw InputError(subject, "its edits of the terrain are damaged");
    };
    require(bytes.size() > editsMagic.size() && asText(bytes).starts_with(editsMagic));
    if (bytes[editsMagic.size()] != formatVersion)
        throw InputError(subject, "its edits of the terrain are from a newer geodrape");
    const Bytes plain = formats::decompress({bytes.begin() + editsMagic.size() + 1, bytes.end()},
                                            formats::Compression::Zstd, DeltaGrid::maxEditBlocks * blockBytes, subject);
    require(plain.size() % blockBytes == 0);
    DeltaGrid edits;
    for (size_t at = 0; at < plain.size(); at += blockBytes) {
        const auto block = loadLittle<DeltaGrid::Block>(&plain[at]);
        require(isValidBlock(block));
        edits.add(block.id, block.deltasM);
    }
    return edits;
}

}  // namespace geodrape::terrain
