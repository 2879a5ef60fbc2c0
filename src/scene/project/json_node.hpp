#pragma once

#include <functional>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "base/bytes.hpp"

namespace geodrape {

/// A place in a JSON document that is being read or written. One function, a mapper, describes a value for both, so
/// that whatever is written can be read. Reading throws InputError, which names the member at fault.
class JsonNode {
public:
    using Mapper = std::function<void(const JsonNode&)>;

    static std::string write(const Mapper& map);
    static void read(std::string_view text, const Mapper& map);

    bool reads() const { return reads_; }
    /// Null counts as absent.
    bool has(const char* key) const;
    bool isText() const;
    /// While reading, refuses the value unless this holds.
    void require(bool holds, std::string_view expected) const;

    void flag(bool& value) const;
    /// Any bytes, since a path need not be UTF-8.
    void text(std::string& value) const;
    void bytes(Bytes& value) const;
    /// A number outside the range is written as the nearest inside, and is refused when it is read.
    void number(double& value, double least, double most) const;
    void number(float& value, double least, double most) const;
    void choice(size_t& index, std::span<const std::string_view> names) const;
    /// For a part that has a reader and a writer of its own.
    void json(std::string& text) const;
    /// Calls map(item, index) for `count` items, or while reading for as many as there are.
    void items(size_t count, size_t least, size_t most, const std::function<void(const JsonNode&, size_t)>& map) const;

    template <class Value, class Map>
    void required(const char* key, Value& value, const Map& map) const {
        map(member(key), value);
    }
    /// The value stays as it is where the member is absent.
    template <class Value, class Map>
    void field(const char* key, Value& value, const Map& map) const {
        if (!reads_ || has(key)) map(member(key), value);
    }
    template <class Value, class Map>
    void field(const char* key, std::optional<Value>& value, const Map& map) const {
        if (reads_ && has(key)) value = Value();
        if (value) map(member(key), *value);
    }
    /// Not written while it is empty.
    template <class Value, class Map>
    void unlessEmpty(const char* key, Value& value, const Map& map) const {
        if (reads_ || !value.empty()) field(key, value, map);
    }
    JsonNode member(const char* key) const;

private:
    JsonNode(nlohmann::ordered_json& json, std::string path, bool reads)
        : json_(&json), path_(std::move(path)), reads_(reads) {}

    nlohmann::ordered_json* json_;
    std::string path_;
    bool reads_;
};

// The mappers that others are made of.

inline void mapFlag(const JsonNode& node, bool& value) {
    node.flag(value);
}

inline void mapText(const JsonNode& node, std::string& value) {
    node.text(value);
}

inline auto numberIn(double least, double most) {
    return [=](const JsonNode& node, auto& value) { node.number(value, least, most); };
}

/// For an enumeration, with the names in its order.
inline auto oneOf(std::vector<std::string_view> names) {
    return [names = std::move(names)]<class Enum>(const JsonNode& node, Enum& value) {
        auto index = static_cast<size_t>(value);
        node.choice(index, names);
        value = static_cast<Enum>(index);
    };
}

template <class Map>
auto listOf(Map map, size_t least = 0, size_t most = 100'000) {
    return [=](const JsonNode& node, auto& list) {
        if (node.reads()) list.clear();
        node.items(list.size(), least, most, [&](const JsonNode& item, size_t index) {
            map(item, node.reads() ? list.emplace_back() : list[index]);
        });
    };
}

}  // namespace geodrape
