#include "formats/mesh/gltf_scene.hpp"

#include <algorithm>
#include <glm/gtc/quaternion.hpp>
#include <optional>
#include <set>

#include "formats/mesh/gltf_accessor.hpp"

namespace geodrape::formats {
namespace {

constexpr uint64_t maxInstances = 2'000'000;

/// `rotation` is a quaternion, x, y, z, w.
glm::dmat4 composed(const glm::dvec3& translation, const glm::dvec4& rotation, const glm::dvec3& scale) {
    glm::dmat4 matrix = glm::mat4_cast(glm::normalize(glm::dquat(rotation.w, rotation.x, rotation.y, rotation.z)));
    for (int axis = 0; axis < 3; ++axis) matrix[axis] *= scale[axis];
    matrix[3] = {translation, 1};
    return matrix;
}

glm::dmat4 transformOf(const JsonValue& node) {
    if (node["matrix"]) {
        const std::vector<double> columns = node["matrix"].numbersOr(std::vector<double>(16));
        glm::dmat4 matrix;
        for (int i = 0; i < 16; ++i) matrix[i / 4][i % 4] = columns[i];
        return matrix;
    }
    const std::vector<double> t = node["translation"].numbersOr({0, 0, 0});
    const std::vector<double> r = node["rotation"].numbersOr({0, 0, 0, 1});
    const std::vector<double> s = node["scale"].numbersOr({1, 1, 1});
    return composed({t[0], t[1], t[2]}, {r[0], r[1], r[2], r[3]}, {s[0], s[1], s[2]});
}

/// The transforms of a mesh's instances relative to its node: one, unless EXT_mesh_gpu_instancing lists them.
std::vector<glm::dmat4> instancesOf(GltfDocument& document, const JsonValue& node, uint64_t most) {
    const JsonValue attributes = gltfExtension(node, "EXT_mesh_gpu_instancing")["attributes"];
    std::optional<uint64_t> count;
    const auto open = [&](const char* name) {
        std::optional<GltfAccessor> accessor;
        if (attributes[name]) accessor.emplace(document, attributes[name]);
        if (accessor) count = std::min(count.value_or(UINT64_MAX), accessor->count());
        return accessor;
    };
    const auto translations = open("TRANSLATION");
    const auto rotations = open("ROTATION");
    const auto scales = open("SCALE");
    if (count.value_or(1) > most) throw InputError(document.name(), "it has more than 2 million instances, the limit");
    std::vector<glm::dmat4> instances(count.value_or(1));
    for (uint64_t i = 0; i < instances.size(); ++i) {
        instances[i] =
            composed(translations ? (*translations)[i] : glm::dvec4(0),
                     rotations ? (*rotations)[i] : glm::dvec4(0, 0, 0, 1), scales ? (*scales)[i] : glm::dvec4(1));
    }
    return instances;
}

/// The root nodes of the default scene or, if there is no scene, all nodes without a parent.
std::vector<JsonValue> topNodes(const JsonValue& root) {
    std::vector<JsonValue> top;
    if (const JsonValue scene = root["scene"] ? gltfItem(root["scene"], "scenes") : root["scenes"].item(0)) {
        for (const JsonValue& index : scene["nodes"].items()) top.push_back(gltfItem(index, "nodes"));
        return top;
    }
    std::set<uint64_t> children;
    const std::vector<JsonValue> nodes = root["nodes"].items();
    for (const JsonValue& node : nodes) {
        for (const JsonValue& child : node["children"].items()) children.insert(child.integer());
    }
    for (size_t index = 0; index < nodes.size(); ++index) {
        if (!children.contains(index)) top.push_back(nodes[index]);
    }
    return top;
}

}  // namespace

std::map<uint64_t, std::vector<glm::dmat4>> placeGltfMeshes(GltfDocument& document) {
    const JsonValue root = document.root();
    std::map<uint64_t, std::vector<glm::dmat4>> placed;
    if (root["nodes"].itemCount() == 0) {
        for (size_t mesh = 0; mesh < root["meshes"].itemCount(); ++mesh) placed[mesh].emplace_back(1);
    }
    std::vector<std::pair<JsonValue, glm::dmat4>> waiting;
    for (const JsonValue& node : topNodes(root)) waiting.emplace_back(node, 1);
    std::set<std::string> seen;
    uint64_t instanceCount = 0;
    while (!waiting.empty()) {
        const JsonValue node = waiting.back().first;
        const glm::dmat4 transform = waiting.back().second * transformOf(node);
        waiting.pop_back();
        if (!seen.insert(node.path()).second) node.refuse("has two parents, or is its own ancestor");
        for (const JsonValue& child : node["children"].items())
            waiting.emplace_back(gltfItem(child, "nodes"), transform);
        if (!node["mesh"] || !gltfItem(node["mesh"], "meshes")) continue;
        std::vector<glm::dmat4>& transforms = placed[node["mesh"].integer()];
        for (const glm::dmat4& instance : instancesOf(document, node, maxInstances - instanceCount)) {
            transforms.push_back(transform * instance);
            ++instanceCount;
        }
    }
    return placed;
}

}  // namespace geodrape::formats
