#include <fmt/core.h>

#include <algorithm>

#include "formats/mesh/mesh_file.hpp"
#include "formats/mesh/ply.hpp"
#include "formats/mesh/ply_fields.hpp"
#include "formats/mesh/polygon_mesh.hpp"
#include "formats/mesh/texture_set.hpp"
#include "formats/mesh/vertex_values.hpp"
#include "formats/mesh/word_scanner.hpp"

namespace geodrape::formats {
namespace {

class PlyMeshReader {
public:
    PlyMeshReader(const ByteSource& source, Progress& progress)
        : name_(source.name()),
          header_(readPlyHeader(source)),
          vertices_(plyVertices(header_, name_)),
          cursor_(source, header_.bodyOffset),
          progress_(progress) {}

    MeshData read(const OpenLinkedFile& openLinked) && {
        for (const PlyElement& element : header_.elements) {
            const uint64_t found = readElement(element);
            if (found == element.count) continue;
            const std::string cut = fmt::format("cut off after {} of the {} {} records that its header names", found,
                                                element.count, inQuotes(element.name));
            if (mesh_.faces.empty() || mesh_.positions.size() < vertices_.count) {
                throw InputError(name_, "it is " + cut + ", and holds no whole face");
            }
            mesh_.warnings.push_back("The file is " + cut + ".");
            break;
        }
        if (faceColours_.size() == mesh_.faces.size()) mesh_.faceColours = toRgba(faceColours_, integerFaceColours_);
        if (!mesh_.cornerUvs.empty()) mesh_.cornerUvs.resize(mesh_.corners.size(), PolygonMesh::noUv);
        if (!mesh_.uvs.empty()) loadTextures(openLinked);
        return toMeshData(std::move(mesh_), header_.format(), name_, progress_);
    }

private:
    /// Returns the number of complete records.
    uint64_t readElement(const PlyElement& element) {
        if (&element == &vertices_) return readVertices();
        const std::optional<size_t> corners = findPlyCorners(element);
        if (!corners) return skipPlyRecords(cursor_, header_.encoding, element, element.count);
        if (element.name == "face") return readFaces(element, *corners);
        return forRecords(element, [&](const PlyRecord& record) { addStrips(record.list(*corners)); });
    }

    template <class Visit>
    uint64_t forRecords(const PlyElement& element, Visit visit) {
        PlyRecord record;
        for (uint64_t number = 0; number < element.count; ++number) {
            if (number % 16384 == 0) progress_.report("Reading", meshReadingFraction * cursor_.fractionRead());
            const PlyRecord::Outcome outcome = record.read(cursor_, header_.encoding, element);
            if (outcome == PlyRecord::Outcome::Malformed) {
                throw InputError(
                    name_, fmt::format("{} {} does not have the values that the header names", element.name, number));
            }
            // If records are missing, an unterminated last line may have lost digits.
            const bool isSuspect = cursor_.lineIsUnterminated() && number + 1 < element.count;
            if (outcome == PlyRecord::Outcome::CutOff || isSuspect) return number;
            requireMeshFits(number + 1, name_);
            visit(record);
        }
        return element.count;
    }

    /// The element's count, clamped to what the rest of the file could hold. Throws if that is past the mesh limit.
    size_t plausibleCount(const PlyElement& element) const {
        constexpr uint64_t usualLeastBytes = 12;
        const uint64_t count = std::min(element.count, cursor_.bytesLeft() / usualLeastBytes);
        requireMeshFits(count, name_);
        return count;
    }

    uint64_t readVertices() {
        const PlyTriple position = *findPlyPosition(vertices_);
        const std::optional<PlyTriple> colour = findPlyColour(vertices_);
        const std::optional<size_t> u = vertices_.findScalar({"texture_u", "texture_s", "s", "u"});
        const std::optional<size_t> v = vertices_.findScalar({"texture_v", "texture_t", "t", "v"});
        const PlyElement* faces = header_.find("face");
        const bool hasUvs = u && v && !(faces && faces->findList({"texcoord"}));
        std::vector<glm::vec3> colours;
        mesh_.positions.reserve(plausibleCount(vertices_));
        const uint64_t found = forRecords(vertices_, [&](const PlyRecord& record) {
            mesh_.positions.push_back(position.of(record));
            if (colour) colours.emplace_back(colour->of(record));
            if (hasUvs) mesh_.uvs.emplace_back(record.scalar(*u), 1 - record.scalar(*v));
        });
        if (colour) mesh_.colours = toRgba(colours, colour->isInteger);
        return found;
    }

    uint64_t readFaces(const PlyElement& element, size_t corners) {
        const std::optional<size_t> uvs = element.findList({"texcoord"});
        const std::optional<size_t> texture = element.findScalar({"texnumber"});
        const std::optional<PlyTriple> colour = findPlyColour(vertices_) ? std::nullopt : findPlyColour(element);
        if (&element != header_.find("face")) throw InputError(name_, "its header names two face elements");
        integerFaceColours_ = colour && colour->isInteger;
        mesh_.faces.reserve(plausibleCount(element));
        mesh_.corners.reserve(3 * plausibleCount(element));
        return forRecords(element, [&](const PlyRecord& record) {
            if (uvs && record.list(*uvs).size() == 2 * record.list(corners).size()) addCornerUvs(record.list(*uvs));
            if (colour) faceColours_.emplace_back(colour->of(record));
            const double material = texture ? record.scalar(*texture) : 0;
            addFace(record.list(corners), material < 0 ? UINT32_MAX : saturated<uint32_t>(material));
        });
    }

    void addCornerUvs(std::span<const double> pairs) {
        mesh_.cornerUvs.resize(mesh_.corners.size(), PolygonMesh::noUv);
        for (size_t i = 0; i < pairs.size(); i += 2) {
            mesh_.cornerUvs.push_back(static_cast<uint32_t>(mesh_.uvs.size()));
            mesh_.uvs.emplace_back(pairs[i], 1 - pairs[i + 1]);
        }
    }

    void addFace(std::span<const double> corners, uint32_t material) {
        const auto vertexCount = static_cast<double>(std::min(vertices_.count, maxMeshElements));
        for (const double vertex : corners) {
            if (!(vertex >= 0 && vertex < vertexCount)) {
                throw InputError(name_, fmt::format("face {} uses vertex {}, but the file has {} vertices",
                                                    mesh_.faces.size(), vertex, vertices_.count));
            }
            mesh_.corners.push_back(static_cast<uint32_t>(vertex));
        }
        mesh_.faces.push_back({static_cast<uint32_t>(corners.size()), material});
    }

    /// A negative index separates one triangle strip from the next.
    void addStrips(std::span<const double> indices) {
        size_t length = 0;
        for (size_t i = 0; i < indices.size(); ++i) {
            length = indices[i] < 0 ? 0 : length + 1;
            if (length < 3) continue;
            const size_t swap = length % 2 == 0 ? 1 : 0;
            addFace(std::array{indices[i - 2 + swap], indices[i - 1 - swap], indices[i]}, 0);
        }
    }

    void loadTextures(const OpenLinkedFile& openLinked) {
        TextureSet textures;
        std::vector<size_t> textureIndices;
        textureIndices.reserve(header_.textureFiles.size());
        for (const std::string& file : header_.textureFiles)
            textureIndices.push_back(textures.addFile(openLinked, name_, file));
        const TextureSet::Images images = textures.decode(mesh_.warnings, progress_);
        for (const size_t textureIndex : textureIndices) mesh_.materials.push_back({.texture = images[textureIndex]});
    }

    std::string name_;
    PlyHeader header_;
    const PlyElement& vertices_;
    SourceCursor cursor_;
    Progress& progress_;
    PolygonMesh mesh_;
    std::vector<glm::vec3> faceColours_;
    bool integerFaceColours_ = false;
};

}  // namespace

bool plyHasFaces(const ByteSource& source) {
    return std::ranges::any_of(readPlyHeader(*transcodedIfWide(borrowed(source))).elements,
                               [](const PlyElement& element) { return findPlyCorners(element).has_value(); });
}

MeshData readPlyMesh(const ByteSource& file, const OpenLinkedFile& openLinked, Progress& progress) {
    const std::shared_ptr<const ByteSource> source = transcodedIfWide(borrowed(file));
    return PlyMeshReader(*source, progress).read(openLinked);
}

}  // namespace geodrape::formats
