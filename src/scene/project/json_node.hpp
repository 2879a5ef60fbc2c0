#pragma once

#include <functional>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "base/bytes.hpp"
#include "base/named_values.hpp"
#include "formats/json/json_reader.hpp"

namespace geodrape::scene {

/// A node of a JSON document that is being read or written. One function, a mapper, describes a value for both
/// directions, so that whatever is written can be read. Reading goes through formats::JsonValue, and throws its errors.
class JsonNode {
public:
    using Mapper = std::function<void(const JsonNode&)>;

    static std::string write(const Mapper& map);
    static void read(std::string_view text, const Mapper& map);

    bool reads() const { return source_.has_value(); }
    /// These two are for reading only. Null counts as absent.
    bool has(const char* key) const;
    bool isText() const { return source_->isText(); }
    /// While reading, throws "<member> must be <expected>" unless `holds` is true.
    void require(bool holds, std::string_view expected) const;

    void flag(bool& value) const;
    /// Accepts any bytes, since a path need not be UTF-8. Such text is stored as Base64.
    void text(std::string& value) const;
    void bytes(Bytes& value) const;
    /// A number outside the range is clamped when it is written, and is refused when it is read.
    void number(double& value, double least, double most) const;
    void number(float& value, double least, double most) const;
    void choice(size_t& index, std::span<const std::string_view> names) const;
    /// Passes the node as JSON text, for a part that has its own reader and writer.
    void json(std::string& text) const;
    /// Calls map(item, index) for `count` items, or while reading for as many as there are.
    void items(size_t count, size_t least, size_t most, const std::function<void(const JsonNode&, size_t)>& map) const;

    template <class Value, class Map>
    void required(const char* key, Value& value, const Map& map) const {
        map(member(key), value);
    }
    /// An optional member: reading leaves the value as it is if the member is absent.
    template <class Value, class Map>
    void field(const char* key, Value& value, const Map& map) const {
        if (!reads() || has(key)) map(member(key), value);
    }
    template <class Value, class Map>
    void field(const char* key, std::optional<Value>& value, const Map& map) const {
        if (reads() && has(key)) value = Value();
        if (value) map(member(key), *value);
    }
    /// Like field(), but an empty value is not written.
    template <class Value, class Map>
    void unlessEmpty(const char* key, Value& value, const Map& map) const {
        if (reads() || !value.empty()) field(key, value, map);
    }
    JsonNode member(const char* key) const;

private:
    explicit JsonNode(formats::JsonValue source) : source_(std::move(source)) {}
    explicit JsonNode(nlohmann::ordered_json* target) : target_(target) {}

    /// Exactly one of the two is set.
    std::optional<formats::JsonValue> source_;
    nlohmann::ordered_json* target_ = nullptr;
};

// The basic mappers, from which the others are composed.

inline void mapFlag(const JsonNode& node, bool& value) {
    node.flag(value);
}

inline void mapText(const JsonNode& node, std::string& value) {
    node.text(value);
}

inline auto numberIn(double least, double most) {
    return [=](const JsonNode& node, auto& value) { node.number(value, least, most); };
}

/// A mapper that stores an enumerator by its name in the table.
template <class Enum, size_t count>
auto oneOf(const std::array<Named<Enum>, count>& table) {
    return [table](const JsonNode& node, Enum& value) {
        size_t index = positionIn(table, value);
        node.choice(index, namesIn(table));
        value = table.at(index).value;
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

}  // namespace geodrape::scene
