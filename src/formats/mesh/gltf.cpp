// tinygltf is not used: Debian builds it without Draco, and then it refuses every Draco file outright.

#include "formats/mesh/gltf.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <glm/mat3x2.hpp>

#include "formats/mesh/gltf_primitive.hpp"
#include "formats/mesh/gltf_scene.hpp"
#include "formats/mesh/mesh_file.hpp"
#include "formats/mesh/polygon_mesh.hpp"
#include "formats/mesh/texture_set.hpp"
#include "formats/mesh/vertex_values.hpp"
#include "formats/mesh/word_scanner.hpp"

namespace geodrape::formats {
namespace {

void requireKnownExtensions(const GltfDocument& document) {
    constexpr std::array<std::string_view, 8> known{
        "CESIUM_RTC",          "EXT_mesh_gpu_instancing",    "EXT_meshopt_compression", "EXT_texture_webp",
        "KHR_lights_punctual", "KHR_draco_mesh_compression", "KHR_mesh_quantization",   "KHR_texture_transform"};
    for (const JsonValue& required : document.root()["extensionsRequired"].items()) {
        const std::string_view name = required.textOr("");
        // Material extensions affect only lighting, so they can be ignored.
        if (name.starts_with("KHR_materials_") || std::ranges::count(known, name) > 0) continue;
        throw InputError(document.name(),
                         fmt::format("it needs the extension {}, which is not supported", inQuotes(name)));
    }
}

Rgba toSrgb(glm::dvec3 linear) {
    for (int channel = 0; channel < 3; ++channel) {
        double& value = linear[channel];
        value = value <= 0.0031308 ? 12.92 * value : 1.055 * std::pow(value, 1 / 2.4) - 0.055;
    }
    return toRgba(linear * 255.0);
}

/// The base colour and texture of a primitive's material.
struct BaseColour {
    Rgba colour = Material().colour;
    std::optional<JsonValue> image;
    std::string uvAttribute;
    glm::dmat3x2 uvTransform{1};
};

glm::dmat3x2 uvTransformOf(const JsonValue& transform) {
    const std::vector<double> offset = transform["offset"].numbersOr({0, 0});
    const std::vector<double> scale = transform["scale"].numbersOr({1, 1});
    const double cos = std::cos(transform["rotation"].numberOr(0));
    const double sin = std::sin(transform["rotation"].numberOr(0));
    return {cos * scale[0], -sin * scale[0], sin * scale[1], cos * scale[1], offset[0], offset[1]};
}

BaseColour baseColourOf(const JsonValue& primitive) {
    BaseColour base;
    if (!primitive["material"]) return base;
    const JsonValue material = gltfItem(primitive["material"], "materials");
    const JsonValue metallic = material["pbrMetallicRoughness"];
    const JsonValue glossy = gltfExtension(material, "KHR_materials_pbrSpecularGlossiness");
    const std::vector<double> factor =
        (glossy ? glossy["diffuseFactor"] : metallic["baseColorFactor"]).numbersOr({1, 1, 1, 1});
    base.colour = toSrgb({factor[0], factor[1], factor[2]});

    const JsonValue use = glossy ? glossy["diffuseTexture"] : metallic["baseColorTexture"];
    if (!use) return base;
    const JsonValue texture = gltfItem(use["index"], "textures");
    const JsonValue source =
        texture["source"] ? texture["source"] : gltfExtension(texture, "EXT_texture_webp")["source"];
    if (!source) return base;
    const JsonValue transform = gltfExtension(use, "KHR_texture_transform");
    base.image = gltfItem(source, "images");
    base.uvAttribute = fmt::format("TEXCOORD_{}", transform["texCoord"].integerOr(use["texCoord"].integerOr(0)));
    base.uvTransform = uvTransformOf(transform);
    return base;
}

class GltfReader {
public:
    GltfReader(const ByteSource& file, const OpenLinkedFile& openLinked, Progress& progress)
        : document_(file, openLinked), progress_(progress) {}

    MeshData read() && {
        requireKnownExtensions(document_);
        mesh_.format = document_.isBinary() ? "GLB" : "glTF";
        mesh_.yUp = true;
        if (const JsonValue rtc = gltfExtension(document_.root(), "CESIUM_RTC")["center"]) {
            const std::vector<double> centre = rtc.numbersOr({0, 0, 0});
            mesh_.rtcCentre = {centre[0], centre[1], centre[2]};
        }
        const std::map<uint64_t, std::vector<glm::dmat4>> placed = placeGltfMeshes(document_);
        double meshesRead = 0;
        for (const auto& [index, transforms] : placed) {
            progress_.report("Reading", meshReadingFraction * meshesRead++ / static_cast<double>(placed.size()));
            for (const JsonValue& primitive : document_.root()["meshes"].item(index)["primitives"].items()) {
                addPrimitive(primitive, transforms);
            }
        }
        reportLosses();
        const TextureSet::Images images = textures_.decode(mesh_.warnings, progress_);
        for (const auto& [part, textureIndex] : textureIndices_)
            mesh_.parts[part].material.texture = images[textureIndex];
        if (!mesh_.colours.empty()) mesh_.colours.resize(mesh_.positions.size(), Material().colour);
        if (!mesh_.uvs.empty()) mesh_.uvs.resize(mesh_.positions.size(), glm::vec2(0));
        finishMesh(mesh_, document_.name());
        return std::move(mesh_);
    }

private:
    void addPrimitive(const JsonValue& primitive, const std::vector<glm::dmat4>& transforms) {
        const BaseColour base = baseColourOf(primitive);
        GltfGeometry geometry;
        try {
            geometry = readGltfGeometry(document_, primitive, base.uvAttribute);
        } catch (const GltfCutOff&) {
            ++cutOff_;
            return;
        }
        if (geometry.indices.empty()) {
            ++withoutTriangles_;
            return;
        }
        requireMeshFits(mesh_.positions.size() + transforms.size() * geometry.positions.size(), document_.name());
        requireMeshFits((mesh_.indices.size() + transforms.size() * geometry.indices.size()) / 3, document_.name());
        if (base.image && !geometry.uvs.empty()) textureIndices_[mesh_.parts.size()] = addTexture(*base.image);
        mesh_.parts.push_back({static_cast<uint32_t>(mesh_.indices.size()),
                               static_cast<uint32_t>(transforms.size() * geometry.indices.size()),
                               {base.colour}});
        for (glm::vec2& uv : geometry.uvs) uv = base.uvTransform * glm::dvec3(uv, 1);
        for (const glm::dmat4& transform : transforms) addInstance(geometry, transform);
    }

    void addInstance(const GltfGeometry& geometry, const glm::dmat4& transform) {
        progress_.throwIfCancelled();
        const auto first = static_cast<uint32_t>(mesh_.positions.size());
        for (const glm::dvec3& position : geometry.positions) {
            mesh_.positions.emplace_back(transform * glm::dvec4(position, 1));
        }
        for (const uint32_t index : geometry.indices) mesh_.indices.push_back(first + index);
        if (!geometry.colours.empty()) mesh_.colours.resize(first, Material().colour);
        for (const glm::vec3& colour : geometry.colours) mesh_.colours.push_back(toSrgb(colour));
        if (!geometry.uvs.empty()) mesh_.uvs.resize(first, glm::vec2(0));
        mesh_.uvs.insert(mesh_.uvs.end(), geometry.uvs.begin(), geometry.uvs.end());
    }

    size_t addTexture(const JsonValue& image) {
        const std::string_view uri = image["uri"].textOr("");
        return textures_.add(uri.empty() || uri.starts_with("data:") ? image.path() : std::string(uri),
                             [this, image] { return document_.openImage(image); });
    }

    void reportLosses() {
        if (mesh_.indices.empty() && cutOff_ > 0) {
            throw InputError(document_.name(), "its buffer is cut off, and holds no whole part of the mesh");
        }
        if (cutOff_ > 0) {
            mesh_.warnings.push_back(fmt::format("The file is cut off. Parts that are left out: {}.", cutOff_));
        }
        if (withoutTriangles_ > 0) {
            mesh_.warnings.push_back(fmt::format("Parts made of points or lines are left out: {}.", withoutTriangles_));
        }
    }

    GltfDocument document_;
    Progress& progress_;
    MeshData mesh_;
    TextureSet textures_;
    /// Maps a part's index to its texture's index in `textures_`.
    std::map<size_t, size_t> textureIndices_;
    size_t cutOff_ = 0;
    size_t withoutTriangles_ = 0;
};

}  // namespace

MeshData readGltf(const ByteSource& file, const OpenLinkedFile& openLinked, Progress& progress) {
    return GltfReader(file, openLinked, progress).read();
}

}  // namespace geodrape::formats
