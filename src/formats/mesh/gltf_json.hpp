#pragma once

#include <memory>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>
#include <vector>

#include "base/error.hpp"

namespace geodrape {

/// A place in a glTF file's JSON, which may be absent. A value of the wrong kind throws an InputError that gives the
/// path to it. Its GltfJson must outlive it.
class GltfValue {
public:
    explicit operator bool() const { return json_ != nullptr; }
    GltfValue operator[](const std::string& key) const;
    GltfValue extension(const std::string& name) const { return (*this)["extensions"][name]; }
    /// None where it is absent.
    std::vector<GltfValue> items() const;
    size_t itemCount() const;
    GltfValue item(size_t index) const;
    /// The item of one of the top-level arrays, such as "meshes", that this value is the index of.
    GltfValue lookUp(const std::string& array) const;

    /// These are required, unless there is a fallback.
    uint64_t whole(std::optional<uint64_t> fallback = std::nullopt) const;
    /// As many as the fallback has.
    std::vector<double> numbers(std::vector<double> fallback) const;
    double number(double fallback) const;
    /// Empty where it is absent.
    std::string_view text() const;
    bool isTrue() const;

    /// Such as "meshes[2].primitives".
    const std::string& path() const { return path_; }
    /// Throws "FILE: PATH COMPLAINT".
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

class GltfJson {
public:
    /// Throws InputError, which names `fileName`.
    GltfJson(std::string_view text, const std::string& fileName);

    GltfValue root() const;

private:
    std::shared_ptr<const GltfValue::File> file_;
};

}  // namespace geodrape
