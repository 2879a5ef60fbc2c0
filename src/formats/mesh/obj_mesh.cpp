// tinyobjloader is not used: it reads a malformed number as 0 without a word, rounds map coordinates inexactly, and
// can neither be cancelled nor tell a cut-off file from a whole one.

#include <fmt/core.h>

#include <charconv>
#include <set>

#include "base/text.hpp"
#include "formats/mesh/mesh_file.hpp"
#include "formats/mesh/mtl.hpp"
#include "formats/mesh/obj.hpp"
#include "formats/mesh/obj_vertex.hpp"
#include "formats/mesh/polygon_mesh.hpp"
#include "formats/mesh/source_cursor.hpp"
#include "formats/mesh/texture_set.hpp"
#include "formats/mesh/vertex_values.hpp"

namespace geodrape::formats {
namespace {

/// An OBJ index counts from 1 or, if negative, back from the last of the `listed` elements read so far.
std::optional<uint32_t> parseIndex(std::string_view text, size_t listed) {
    int64_t written = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), written);
    if (error != std::errc() || end != text.data() + text.size() || written == 0) return std::nullopt;
    const int64_t index = written > 0 ? written - 1 : static_cast<int64_t>(listed) + written;
    if (index < 0 || index >= PolygonMesh::noUv) return std::nullopt;
    return static_cast<uint32_t>(index);
}

/// A face may refer to an element that comes later in the file, so the highest index is checked at the end.
struct HighestIndex {
    uint64_t needed = 0;
    uint64_t line = 0;

    void include(uint32_t index, uint64_t lineNumber) {
        if (index >= needed) *this = {index + uint64_t{1}, lineNumber};
    }
};

class ObjMeshReader {
public:
    ObjMeshReader(const ByteSource& source, const OpenLinkedFile& openLinked, Progress& progress)
        : name_(source.name()), cursor_(source), openLinked_(openLinked), progress_(progress) {}

    MeshData read() && {
        while (const std::optional<std::string_view> line = nextStatement()) {
            if (cursor_.lineNumber() % 16384 == 1)
                progress_.report("Reading", meshReadingFraction * cursor_.fractionRead());
            if (parse(WordScanner(*line))) continue;
            if (!cursor_.lineIsUnterminated() || mesh_.faces.empty()) {
                throw InputError(name_,
                                 fmt::format("line {} is not valid OBJ: {}", cursor_.lineNumber(), inQuotes(*line)));
            }
            mesh_.warnings.push_back(fmt::format("The file is cut off in line {}.", cursor_.lineNumber()));
        }
        if (mesh_.faces.empty()) throw InputError(name_, "it holds no faces");
        requireListed(highestVertex_, mesh_.positions.size(), "vertex");
        if (mesh_.uvs.empty()) mesh_.cornerUvs.clear();
        if (!mesh_.cornerUvs.empty()) requireListed(highestUv_, mesh_.uvs.size(), "texture coordinate");
        finishAttributes();
        loadMaterials();
        return toMeshData(std::move(mesh_), "OBJ", name_, progress_);
    }

private:
    struct Corner {
        uint32_t vertex;
        uint32_t uv;
    };

    /// A backslash at the end of a line continues it, except in a comment, which often ends in a Windows path.
    std::optional<std::string_view> nextStatement() {
        std::optional<std::string_view> line = cursor_.line();
        if (!line || !line->ends_with('\\') || WordScanner(*line).next().starts_with('#')) return line;
        joined_.clear();
        for (; line && line->ends_with('\\') && joined_.size() < SourceCursor::maxLineBytes; line = cursor_.line()) {
            joined_.append(*line).back() = ' ';
        }
        return joined_.append(line.value_or(""));
    }

    bool parse(WordScanner words) {
        const std::string_view keyword = words.next();
        if (keyword == "v") return parseVertex(words);
        if (keyword == "vt") return parseUv(words);
        if (keyword == "f") return parseFace(words);
        if (keyword == "mtllib") libraries_.emplace(words.rest());
        if (keyword == "usemtl") {
            const auto number = static_cast<uint32_t>(materialNumbers_.size() + 1);
            material_ = materialNumbers_.try_emplace(std::string(words.rest()), number).first->second;
        }
        return true;
    }

    bool parseVertex(WordScanner words) {
        const std::optional<ObjVertex> vertex = parseObjVertex(words);
        if (!vertex) return false;
        if (vertex->colour) {
            colours_.resize(mesh_.positions.size(), noColour);
            colours_.emplace_back(*vertex->colour);
        }
        mesh_.positions.push_back(vertex->position);
        requireMeshFits(mesh_.positions.size(), name_);
        return true;
    }

    bool parseUv(WordScanner words) {
        const std::optional<double> u = words.number();
        if (u) mesh_.uvs.emplace_back(*u, 1 - words.number().value_or(0));
        return u.has_value();
    }

    /// "vertex", "vertex/uv", "vertex//normal" or "vertex/uv/normal".
    std::optional<Corner> parseCorner(std::string_view word) const {
        const size_t slash = word.find('/');
        const std::optional<uint32_t> vertex = parseIndex(word.substr(0, slash), mesh_.positions.size());
        std::string_view uvText = slash == std::string_view::npos ? "" : word.substr(slash + 1);
        uvText = uvText.substr(0, uvText.find('/'));
        // Some exporters write 0 for "none".
        const std::optional<uint32_t> uv =
            uvText.empty() || uvText == "0" ? PolygonMesh::noUv : parseIndex(uvText, mesh_.uvs.size());
        if (!vertex || !uv) return std::nullopt;
        return Corner{*vertex, *uv};
    }

    bool parseFace(WordScanner words) {
        face_.clear();
        for (std::string_view word = words.next(); !word.empty() && word[0] != '#'; word = words.next()) {
            const std::optional<Corner> corner = parseCorner(word);
            if (!corner) return false;
            face_.push_back(*corner);
        }
        const auto hasUv = [](const Corner& corner) { return corner.uv != PolygonMesh::noUv; };
        if (cursor_.lineIsUnterminated() && (face_.size() < 3 || hasUv(face_.front()) != hasUv(face_.back())))
            return false;

        for (const Corner& corner : face_) {
            if (hasUv(corner)) {
                highestUv_.include(corner.uv, cursor_.lineNumber());
                mesh_.cornerUvs.resize(mesh_.corners.size(), PolygonMesh::noUv);
                mesh_.cornerUvs.push_back(corner.uv);
            }
            highestVertex_.include(corner.vertex, cursor_.lineNumber());
            mesh_.corners.push_back(corner.vertex);
        }
        mesh_.faces.push_back({static_cast<uint32_t>(face_.size()), material_});
        requireMeshFits(mesh_.faces.size(), name_);
        return true;
    }

    void requireListed(const HighestIndex& highest, size_t listed, std::string_view what) const {
        if (highest.needed <= listed) return;
        throw InputError(name_, fmt::format("the face in line {} uses {} {}, but the file has only {}", highest.line,
                                            what, highest.needed, listed));
    }

    void finishAttributes() {
        if (mesh_.cornerUvs.empty()) mesh_.uvs.clear();
        if (!mesh_.cornerUvs.empty()) mesh_.cornerUvs.resize(mesh_.corners.size(), PolygonMesh::noUv);
        if (colours_.empty()) return;
        colours_.resize(mesh_.positions.size(), noColour);
        mesh_.colours = toRgba(colours_, false);
        for (size_t vertex = 0; vertex < colours_.size(); ++vertex) {
            if (colours_[vertex] == noColour) mesh_.colours[vertex] = Material().colour;
        }
    }

    /// A statement names one file, which may hold spaces, or several.
    bool readLibraries(std::string_view names, MtlLibrary& library) {
        const auto readOne = [&](std::string_view name) {
            const std::shared_ptr<const ByteSource> file = openLinked_(name_, name);
            try {
                if (file) library.read(*file);
            } catch (const InputError& error) {
                mesh_.warnings.push_back(fmt::format("A material file cannot be read ({}).", printable(error.what())));
            }
            return file != nullptr;
        };
        if (readOne(names)) return true;
        bool foundAll = true;
        for (WordScanner words(names); !words.rest().empty();) {
            const std::string_view name = words.next();
            if (name.empty()) break;
            foundAll = readOne(name) && foundAll;
        }
        return foundAll;
    }

    void loadMaterials() {
        MtlLibrary library;
        std::vector<std::string> missingFiles;
        for (const std::string& names : libraries_) {
            progress_.throwIfCancelled();
            if (!readLibraries(names, library)) missingFiles.push_back(names);
        }
        TextureSet textures;
        std::map<uint32_t, size_t> textureIndices;
        std::vector<std::string> missingMaterials;
        mesh_.materials.resize(materialNumbers_.size() + 1);
        for (const auto& [name, number] : materialNumbers_) {
            const MtlMaterial* material = library.find(name);
            if (!material) {
                missingMaterials.push_back(name);
                continue;
            }
            // Exporters put a grey or a black beside vertex colours and textures, and do not mean it as a tint.
            if (mesh_.colours.empty()) mesh_.materials[number].colour = material->colour;
            if (material->textureFile.empty() || mesh_.uvs.empty()) continue;
            textureIndices[number] = textures.addFile(openLinked_, material->definedIn, material->textureFile);
        }
        warnOfMissing("material file", missingFiles, mesh_.warnings);
        if (missingFiles.empty()) warnOfMissing("material", missingMaterials, mesh_.warnings);
        const TextureSet::Images images = textures.decode(mesh_.warnings, progress_);
        for (const auto& [number, textureIndex] : textureIndices) {
            if (images[textureIndex]) mesh_.materials[number] = {.texture = images[textureIndex]};
        }
    }

    static inline const glm::vec3 noColour{-1};

    std::string name_;
    SourceCursor cursor_;
    const OpenLinkedFile& openLinked_;
    Progress& progress_;
    std::string joined_;
    std::vector<Corner> face_;

    PolygonMesh mesh_;
    std::vector<glm::vec3> colours_;
    HighestIndex highestVertex_;
    HighestIndex highestUv_;
    std::set<std::string> libraries_;
    /// Material numbers start at 1; faces before any usemtl have material 0.
    std::map<std::string, uint32_t> materialNumbers_;
    uint32_t material_ = 0;
};

}  // namespace

MeshData readObjMesh(const ByteSource& file, const OpenLinkedFile& openLinked, Progress& progress) {
    const std::shared_ptr<const ByteSource> source = transcodedIfWide(borrowed(file));
    return ObjMeshReader(*source, openLinked, progress).read();
}

}  // namespace geodrape::formats
