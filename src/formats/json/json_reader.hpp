#pragma once

#include <cstdint>
#include <memory>
#include <nlohmann/json_fwd.hpp>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace geodrape::formats {

/// A value in a JsonDocument, which must outlive it. The value may be absent, and null counts as absent. Reading it as
/// the wrong type throws an InputError that gives its path, as in "a.json: maps[0].opacity must be a number".
class JsonValue {
public:
    /// Whether the value is present.
    explicit operator bool() const;
    /// Whether the document has the value at all, even as null.
    bool exists() const { return json_ != nullptr; }
    bool isObject() const;
    bool isList() const;
    bool isText() const;
    bool isNumber() const;
    bool isFlag() const;
    bool isTrue() const { return isFlag() && flag(); }
    /// Whether the value is absent, or is an object or a list with nothing in it.
    bool isEmpty() const;

    /// A member of an object. The members of an absent value are absent.
    JsonValue operator[](const std::string& key) const;
    /// The names of an object's members, sorted.
    std::vector<std::string> keys() const;
    /// The items of a list. An absent value has none, and an item past the end is absent.
    std::vector<JsonValue> items() const;
    size_t itemCount() const;
    JsonValue item(size_t index) const;
    JsonValue root() const;

    // These throw if the value is absent.
    bool flag() const;
    std::string_view text() const;
    double number() const;
    double numberIn(double least, double most) const;
    /// Reads a count or an index, small enough to be multiplied by a stride without overflow.
    uint64_t integer() const;
    /// A list of exactly `count` numbers.
    std::vector<double> numbers(size_t count) const;
    enum class Case { Exact, Ignored };
    /// The index of the text among `names`, which are in lower case.
    size_t choice(std::span<const std::string_view> names, Case letterCase = Case::Exact) const;

    // These return the fallback if the value is absent, and still throw if it is of another type.
    std::string_view textOr(std::string_view fallback) const { return *this ? text() : fallback; }
    double numberOr(double fallback) const { return *this ? number() : fallback; }
    uint64_t integerOr(uint64_t fallback) const { return *this ? integer() : fallback; }
    /// The list must be as long as the fallback.
    std::vector<double> numbersOr(const std::vector<double>& fallback) const {
        return *this ? numbers(fallback.size()) : fallback;
    }

    /// The value as JSON text.
    std::string json() const;
    /// The value's place in the document, such as "meshes[2].primitives".
    const std::string& path() const { return path_; }

    /// Throws an InputError that reads "SUBJECT: PATH COMPLAINT".
    [[noreturn]] void refuse(std::string_view complaint) const;
    /// Refuses the value with "must be EXPECTED" unless `holds` is true.
    void require(bool holds, std::string_view expected) const;
    void requireList(size_t leastItems, size_t mostItems) const;

private:
    friend class JsonDocument;
    struct Parsed;

    JsonValue(const Parsed& document, const nlohmann::json* json, std::string path)
        : document_(&document), json_(json), path_(std::move(path)) {}

    const Parsed* document_;
    const nlohmann::json* json_;
    std::string path_;
};

/// The limit on nesting. No supported format needs deeper values, which could exhaust the stack or the memory.
constexpr int maxJsonDepth = 32;

struct JsonOptions {
    /// The name of the file, which starts every error message. Empty if the caller adds it.
    std::string_view subject;
    /// The start of the error message for text that is not a JSON object. The detailed cause follows it.
    std::string_view complaint = "it is damaged";
    bool allowsComments = false;
    /// Whether values beyond `maxJsonDepth` read as null, for formats to which other programs add what they like.
    /// Otherwise the document is refused.
    bool skipsDeepValues = false;
};

/// A parsed JSON object. Every reader of JSON from a file or a server starts here. Any thread may read it.
class JsonDocument {
public:
    /// Throws InputError. Its message gives the line and column, but never quotes the text, which may hold an API key.
    JsonDocument(std::string_view text, const JsonOptions& options);

    JsonValue root() const;

private:
    std::shared_ptr<const JsonValue::Parsed> parsed_;
};

}  // namespace geodrape::formats
