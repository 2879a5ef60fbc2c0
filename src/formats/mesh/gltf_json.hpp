#pragma once

#include <memory>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>
#include <vector>

#include "base/error.hpp"

namespace geodrape::formats {

/// A value in a glTF file's JSON, which may be absent. Reading it as the wrong type throws an InputError that gives its
/// path. Its GltfJson must outlive it.
class GltfValue {
public:
    explicit operator bool() const { return json_ != nullptr; }
    GltfValue operator[](const std::string& key) const;
    GltfValue extension(const std::string& name) const { return (*this)["extensions"][name]; }
    /// The items of an array; none if the value is absent.
    std::vector<GltfValue> items() const;
    size_t itemCount() const;
    GltfValue item(size_t index) const;
    /// Treats this value as an index into a top-level array, such as "meshes", and returns that item.
    GltfValue lookUp(const std::string& array) const;

    /// A count or an index. Throws if the value is absent and there is no fallback.
    uint64_t integer(std::optional<uint64_t> fallback = std::nullopt) const;
    /// The array must be as long as `fallback`, which is returned if the value is absent.
    std::vector<double> numbers(std::vector<double> fallback) const;
    double number(double fallback) const;
    /// Empty if the value is absent.
    std::string_view text() const;
    bool isTrue() const;

    /// The value's path in the JSON, such as "meshes[2].primitives".
    const std::string& path() const { return path_; }
    /// Throws an InputError that reads "FILE: PATH COMPLAINT".
    [[noreturn]] void refuse(std::string_view complaint) const;

private:
    friend class GltfJson;
    struct File;

    GltfValue(const File& file, const nlohmann::json* json, std::string path)
        : file_(&file), json_(json), path_(std::move(path)) {}

    const File* file_;
    const nlohmann::json* json_;
    std::string path_;
};

/// Owns the parsed JSON of a glTF file.
class GltfJson {
public:
    /// Throws InputError, which names `fileName`.
    GltfJson(std::string_view text, const std::string& fileName);

    GltfValue root() const;

private:
    std::shared_ptr<const GltfValue::File> file_;
};

}  // namespace geodrape::formats
