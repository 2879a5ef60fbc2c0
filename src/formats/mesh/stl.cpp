#include "formats/mesh/stl.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/text.hpp"
#include "formats/mesh/mesh_file.hpp"
#include "formats/mesh/numbering.hpp"
#include "formats/mesh/polygon_mesh.hpp"
#include "formats/mesh/source_cursor.hpp"
#include "formats/mesh/vertex_values.hpp"
#include "formats/mesh/word_scanner.hpp"
#include "formats/table/text_decoding.hpp"

namespace geodrape::formats {
namespace {

constexpr uint64_t titleBytes = 80;
constexpr uint64_t stlHeaderBytes = titleBytes + sizeof(uint32_t);
constexpr uint64_t facetBytes = 50;
constexpr uint64_t stlSniffBytes = 1024;

/// Welds the corners of facets as they are read, so that a large file is never held in memory as a triangle soup.
class FacetWelder {
public:
    FacetWelder(std::string name, Progress& progress) : name_(std::move(name)), progress_(progress) {}

    void add(std::span<const glm::dvec3> corners, const SourceCursor& cursor) {
        if (mesh_.faces.size() % 16384 == 0) progress_.report("Reading", meshReadingFraction * cursor.fractionRead());
        for (const glm::dvec3& corner : corners) {
            // Adding zero turns -0 into 0.
            mesh_.corners.push_back(vertices_.numberOf(corner + 0.0));
            if (!isUsable(corner)) continue;
            sum_ += corner;
            ++summed_;
        }
        mesh_.faces.push_back({static_cast<uint32_t>(corners.size())});
        requireMeshFits(mesh_.faces.size(), name_);
    }

    void warn(std::string warning) { mesh_.warnings.push_back(std::move(warning)); }

    MeshData finish(std::string format) && {
        mesh_.positions = std::move(vertices_).takeKeys();
        vertices_ = {};
        MeshData mesh = toMeshData(std::move(mesh_), std::move(format), name_, progress_);
        mesh.listedMean = sum_ / summed_;
        return mesh;
    }

private:
    std::string name_;
    Progress& progress_;
    PolygonMesh mesh_;
    Numbering<glm::dvec3> vertices_;
    glm::dvec3 sum_{0};
    double summed_ = 0;
};

/// Binary files may start with "solid" too, so it is the control bytes after their title that give them away.
bool isTextStl(const ByteSource& file) {
    const Bytes start = file.read(0, std::min(file.size(), stlSniffBytes));
    if (isWholeBinaryStl(start, file.size())) return false;
    const auto isBinary = [](unsigned char byte) { return byte < '\t'; };
    const std::string text = decodeText(start);
    const bool isWide = detectEncoding(start).unitBytes > 1;
    return std::ranges::none_of(text, isBinary) && (!isWide || lowerCase(text).find("solid") != std::string::npos);
}

MeshData readBinaryStl(const ByteSource& file, Progress& progress) {
    if (file.size() < stlHeaderBytes) throw InputError(file.name(), "it is too short for an STL file");
    SourceCursor cursor(file, titleBytes);
    const auto claimed = loadLittle<uint32_t>(cursor.take(sizeof(uint32_t)));
    const uint64_t facetsThatFit = cursor.bytesLeft() / facetBytes;
    if (facetsThatFit == 0 && claimed > 0) {
        throw InputError(file.name(), fmt::format("its header says {} triangles, but it holds none", claimed));
    }
    // Writers that stream leave the count wrong; then the file ends exactly with a facet.
    const uint64_t count =
        cursor.bytesLeft() % facetBytes == 0 ? facetsThatFit : std::min<uint64_t>(claimed, facetsThatFit);
    requireMeshFits(count, file.name());
    FacetWelder facets(file.name(), progress);
    if (count != claimed) {
        facets.warn(fmt::format("The file {}: its header says {} triangles, and it holds {}.",
                                count < claimed ? "is cut off" : "is longer than it should be", claimed, count));
    }
    for (uint64_t facet = 0; facet < count; ++facet) {
        // The normal comes first.
        const auto stored = loadLittle<std::array<glm::vec3, 4>>(cursor.take(facetBytes));
        facets.add(std::array<glm::dvec3, 3>{stored[1], stored[2], stored[3]}, cursor);
    }
    return std::move(facets).finish("STL, binary");
}

MeshData readTextStl(const ByteSource& source, Progress& progress) {
    SourceCursor cursor(source);
    FacetWelder facets(source.name(), progress);
    std::vector<glm::dvec3> loop;
    bool ended = false;
    while (const std::optional<std::string_view> line = cursor.line()) {
        WordScanner words(*line);
        for (std::string word = lowerCase(words.next()); !word.empty(); word = lowerCase(words.next())) {
            ended = word == "endsolid" || word == "end";
            // The rest of such a line is a name.
            if (ended || word == "solid") break;
            if (word == "vertex") {
                const std::optional<glm::dvec3> corner = words.threeNumbers();
                if (corner) loop.push_back(*corner);
                if (corner || cursor.lineIsUnterminated()) continue;
                throw InputError(source.name(),
                                 fmt::format("line {} is not valid STL: {}", cursor.lineNumber(), inQuotes(*line)));
            }
            if (!loop.empty() && (word == "endloop" || word == "endfacet")) {
                facets.add(loop, cursor);
                loop.clear();
            }
        }
    }
    if (!ended) facets.warn("The file is cut off: it does not end with \"endsolid\".");
    return std::move(facets).finish("STL, text");
}

}  // namespace

bool isWholeBinaryStl(ByteSpan start, uint64_t fileBytes) {
    return start.size() >= stlHeaderBytes &&
           fileBytes == stlHeaderBytes + facetBytes * loadLittle<uint32_t>(&start[titleBytes]);
}

MeshData readStl(const ByteSource& file, Progress& progress) {
    return isTextStl(file) ? readTextStl(*transcodedIfWide(borrowed(file)), progress) : readBinaryStl(file, progress);
}

}  // namespace geodrape::formats
