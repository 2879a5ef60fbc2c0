#include "formats/mesh/gltf_json.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

namespace geodrape::formats {

struct GltfValue::File {
    std::string name;
    nlohmann::json root;
};

GltfJson::GltfJson(std::string_view text, const std::string& fileName)
    : file_(std::make_shared<GltfValue::File>(GltfValue::File{fileName, nlohmann::json::parse(text, nullptr, false)})) {
    if (!file_->root.is_object())
        throw InputError(fileName, "it is not a glTF file, or its JSON is cut off or damaged");
}

GltfValue GltfJson::root() const {
    return {*file_, &file_->root, ""};
}

void GltfValue::refuse(std::string_view complaint) const {
    throw InputError(file_->name, fmt::format("{} {}", path_, complaint));
}

GltfValue GltfValue::operator[](const std::string& key) const {
    if (json_ && !json_->is_object()) refuse("is not an object");
    const nlohmann::json* member = json_ && json_->contains(key) ? &json_->at(key) : nullptr;
    return {*file_, member && !member->is_null() ? member : nullptr, path_.empty() ? key : path_ + "." + key};
}

size_t GltfValue::itemCount() const {
    if (json_ && !json_->is_array()) refuse("is not an array");
    return json_ ? json_->size() : 0;
}

GltfValue GltfValue::item(size_t index) const {
    return {*file_, index < itemCount() ? &(*json_)[index] : nullptr, fmt::format("{}[{}]", path_, index)};
}

std::vector<GltfValue> GltfValue::items() const {
    std::vector<GltfValue> all;
    all.reserve(itemCount());
    for (size_t index = 0; index < itemCount(); ++index) all.push_back(item(index));
    return all;
}

GltfValue GltfValue::lookUp(const std::string& array) const {
    GltfValue found = GltfValue(*file_, &file_->root, "")[array].item(integer());
    if (!found) refuse(fmt::format("names {}, which does not exist", found.path()));
    return found;
}

uint64_t GltfValue::integer(std::optional<uint64_t> fallback) const {
    // Far more than any file needs, and small enough to multiply by a stride.
    constexpr double limit = 0x1p48;
    if (!json_ && fallback) return *fallback;
    if (!json_) refuse("is missing");
    const double value = number(0);
    if (value < 0 || value > limit || value != std::floor(value)) refuse("is not a valid count or index");
    return static_cast<uint64_t>(value);
}

double GltfValue::number(double fallback) const {
    if (json_ && !json_->is_number()) refuse("is not a number");
    return json_ ? json_->get<double>() : fallback;
}

std::vector<double> GltfValue::numbers(std::vector<double> fallback) const {
    if (!json_) return fallback;
    if (itemCount() != fallback.size()) refuse(fmt::format("does not have {} numbers", fallback.size()));
    for (size_t index = 0; index < fallback.size(); ++index) fallback[index] = item(index).number(0);
    return fallback;
}

std::string_view GltfValue::text() const {
    if (json_ && !json_->is_string()) refuse("is not text");
    return json_ ? std::string_view(json_->get_ref<const std::string&>()) : "";
}

bool GltfValue::isTrue() const {
    return json_ && json_->is_boolean() && json_->get<bool>();
}

}  // namespace geodrape::formats
