#include "formats/mesh/ply_fields.hpp"

#include "base/error.hpp"

#include <algorithm>

namespace geodrape::formats {
namespace {

std::optional<PlyTriple> findTriple(const PlyElement& element, const std::string& prefix,
                                    const std::array<const char*, 3>& names) {
    PlyTriple triple;
    for (size_t i = 0; i < names.size(); ++i) {
        const std::optional<size_t> index = element.findScalar({prefix + names[i]});
        if (!index) return std::nullopt;
        triple.indices[i] = *index;
    }
    triple.isInteger = element.properties[triple.indices[0]].type.kind != PlyType::Kind::Real;
    return triple;
}

}  // namespace

const PlyElement& plyVertices(const PlyHeader& header, std::string_view subject) {
    const PlyElement* vertices = header.find("vertex");
    if (!vertices) throw InputError(subject, "it holds no vertices");
    if (!findPlyPosition(*vertices)) throw InputError(subject, "its vertices have no x, y and z");
    return *vertices;
}

std::optional<PlyTriple> findPlyPosition(const PlyElement& element) {
    return findTriple(element, "", {"x", "y", "z"});
}

std::optional<PlyTriple> findPlyColour(const PlyElement& element) {
    for (const char* prefix : {"", "diffuse_", "scalar_"}) {
        if (const auto colour = findTriple(element, prefix, {"red", "green", "blue"})) return colour;
        if (const auto colour = findTriple(element, prefix, {"r", "g", "b"})) return colour;
    }
    return std::nullopt;
}

std::optional<size_t> findPlyCorners(const PlyElement& element) {
    if (element.name != "face" && element.name != "tristrips") return std::nullopt;
    if (const auto known = element.findList({"vertex_indices", "vertex_index", "vertex_ids", "vertices"})) return known;
    // Under any other name, the corners are the first list that is not of texture coordinates.
    const auto first = std::ranges::find_if(element.properties, [](const PlyProperty& property) {
        return property.lengthType && property.name != "texcoord";
    });
    return first == element.properties.end() ? std::nullopt : std::optional<size_t>(first - element.properties.begin());
}

}  // namespace geodrape::formats
