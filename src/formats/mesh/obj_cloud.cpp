#include <algorithm>

#include "formats/mesh/block_tally.hpp"
#include "formats/mesh/obj.hpp"
#include "formats/mesh/obj_vertex.hpp"
#include "formats/mesh/source_cursor.hpp"
#include "formats/mesh/vertex_values.hpp"

namespace geodrape::formats {
namespace {

constexpr uint64_t objBlockBytes = uint64_t{1} << 20U;

/// Reads the vertices of an OBJ file as a point cloud. A line belongs to the block of bytes in which it starts.
class ObjCloud final : public CloudReader {
public:
    explicit ObjCloud(std::shared_ptr<const ByteSource> source) : source_(transcodedIfWide(std::move(source))) {
        std::vector<glm::vec3> colours;
        uint64_t vertices = 0;
        for (size_t block = 0; block < blockCount() && vertices == 0; ++block) {
            forVertices(block, [&](const ObjVertex& vertex) {
                ++vertices;
                if (vertex.colour) colours.emplace_back(*vertex.colour);
            });
        }
        if (vertices == 0) throw InputError(source_->name(), "it is not an OBJ file, or holds no vertices");
        header_.format = "OBJ";
        header_.expectedPoints = vertices * source_->size() / std::min(source_->size(), objBlockBytes);
        header_.hasColour = !colours.empty();
        colourFactor_ = std::max(1.0, colourFactor(colours, false));
    }

    const CloudHeader& header() const override { return header_; }
    size_t blockCount() const override { return (source_->size() + objBlockBytes - 1) / objBlockBytes; }
    std::vector<std::string> warnings() const override { return tally_.warnings(); }

    void readBlock(size_t block, std::vector<FilePoint>& points) const override {
        points.clear();
        const uint64_t lines = forVertices(block, [&](const ObjVertex& vertex) {
            if (!isUsable(vertex.position)) return;
            points.push_back({vertex.position, toPointColour(vertex.colour.value_or(glm::dvec3(0)) * colourFactor_)});
        });
        tally_.note(block, points.size(), lines - points.size());
    }

private:
    /// Visits a block's valid vertices, and returns the number of vertex lines, malformed ones included.
    uint64_t forVertices(size_t block, const std::function<void(const ObjVertex&)>& visit) const {
        SourceCursor cursor = cursorAtLine(*source_, block * objBlockBytes);
        const uint64_t end = std::min(source_->size(), (block + 1) * objBlockBytes);
        uint64_t lines = 0;
        while (cursor.offset() < end) {
            WordScanner words(*cursor.line());
            if (words.next() != "v") continue;
            ++lines;
            if (const std::optional<ObjVertex> vertex = parseObjVertex(words)) visit(*vertex);
        }
        return lines;
    }

    std::shared_ptr<const ByteSource> source_;
    CloudHeader header_;
    double colourFactor_ = 1;
    mutable BlockTally tally_;
};

bool hasFaceLine(SourceCursor cursor) {
    while (const std::optional<std::string_view> line = cursor.line()) {
        if (WordScanner(*line).next() == "f") return true;
    }
    return false;
}

}  // namespace

bool objHasFaces(const ByteSource& source) {
    const std::shared_ptr<const ByteSource> text = transcodedIfWide(borrowed(source));
    // Faces come last, so the file's end usually settles it.
    const uint64_t tail = text->size() - std::min(text->size(), objBlockBytes);
    return hasFaceLine(cursorAtLine(*text, tail)) || (tail > 0 && hasFaceLine(SourceCursor(*text)));
}

std::unique_ptr<CloudReader> openObjCloud(std::shared_ptr<const ByteSource> source) {
    return std::make_unique<ObjCloud>(std::move(source));
}

}  // namespace geodrape::formats
