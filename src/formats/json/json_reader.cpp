#include "formats/json/json_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <optional>

#include "base/error.hpp"
#include "base/text.hpp"

namespace geodrape::formats {
namespace {

[[noreturn]] void throwJsonError(std::string_view subject, const std::string& cause) {
    throw subject.empty() ? InputError(cause) : InputError(subject, cause);
}

/// The position after the string, the comment or the single character that starts at `at`.
size_t endOfJsonToken(std::string_view text, size_t at) {
    if (text[at] == '"') {
        for (++at; at < text.size() && text[at] != '"'; ++at) {
            if (text[at] == '\\') ++at;
        }
    } else if (text.substr(at).starts_with("//")) {
        return std::min(text.find_first_of("\r\n", at), text.size());
    } else if (text.substr(at).starts_with("/*")) {
        at = std::min(text.find("*/", at + 2), text.size()) + 1;
    }
    return std::min(at + 1, text.size());
}

/// The text with null in place of each list or object beyond `maxJsonDepth`. Empty if there is no such value.
std::optional<std::string> withoutDeepValues(std::string_view text) {
    std::optional<std::string> kept;
    size_t keptFrom = 0;
    int64_t depth = 0;
    for (size_t at = 0; at < text.size(); at = endOfJsonToken(text, at)) {
        if (text[at] == '{' || text[at] == '[') {
            if (depth++ != maxJsonDepth) continue;
            if (!kept) kept.emplace();
            kept->append(text.substr(keptFrom, at - keptFrom)).append("null");
            keptFrom = text.size();
        } else if (text[at] == '}' || text[at] == ']') {
            if (--depth == maxJsonDepth) keptFrom = at + 1;
        }
    }
    if (kept) kept->append(text.substr(keptFrom));
    return kept;
}

nlohmann::json parseJsonObject(std::string_view text, const JsonOptions& options) {
    const auto fail = [&](std::string_view cause) {
        throwJsonError(options.subject, fmt::format("{}: {}", options.complaint, cause));
    };
    const std::optional<std::string> shallow = withoutDeepValues(text);
    if (shallow && !options.skipsDeepValues) fail(fmt::format("it is nested more than {} deep", maxJsonDepth));
    nlohmann::json json;
    try {
        json =
            nlohmann::json::parse(shallow ? std::string_view(*shallow) : text, nullptr, true, options.allowsComments);
    } catch (const nlohmann::json::exception& error) {
        // The message starts with the exception's ID, and ends by quoting the text.
        const std::string_view message = error.what();
        fail(printable(message.substr(0, message.find("; last read")).substr(message.find(' ') + 1, 200)));
    }
    if (!json.is_object()) fail("it must be a JSON object");
    return json;
}

}  // namespace

struct JsonValue::Parsed {
    std::string subject;
    nlohmann::json root;
};

JsonDocument::JsonDocument(std::string_view text, const JsonOptions& options)
    : parsed_(std::make_shared<JsonValue::Parsed>(
          JsonValue::Parsed{std::string(options.subject), parseJsonObject(text, options)})) {}

JsonValue JsonDocument::root() const {
    return {*parsed_, &parsed_->root, ""};
}

JsonValue::operator bool() const {
    return json_ && !json_->is_null();
}

bool JsonValue::isObject() const {
    return json_ && json_->is_object();
}

bool JsonValue::isList() const {
    return json_ && json_->is_array();
}

bool JsonValue::isText() const {
    return json_ && json_->is_string();
}

bool JsonValue::isNumber() const {
    return json_ && json_->is_number();
}

bool JsonValue::isFlag() const {
    return json_ && json_->is_boolean();
}

bool JsonValue::isEmpty() const {
    return !json_ || json_->empty();
}

JsonValue JsonValue::operator[](const std::string& key) const {
    require(!*this || isObject(), "an object");
    const nlohmann::json* member = json_ && json_->contains(key) ? &json_->at(key) : nullptr;
    // The path is copied for every item beneath, so a huge key would make reading quadratic.
    constexpr size_t longestKeyInPath = 80;
    const std::string shown = key.substr(0, longestKeyInPath);
    return {*document_, member, path_.empty() ? shown : path_ + "." + shown};
}

std::vector<std::string> JsonValue::keys() const {
    require(isObject(), "an object");
    std::vector<std::string> names;
    names.reserve(json_->size());
    for (auto member = json_->begin(); member != json_->end(); ++member) names.push_back(member.key());
    return names;
}

std::vector<JsonValue> JsonValue::items() const {
    std::vector<JsonValue> all;
    all.reserve(itemCount());
    for (size_t index = 0; index < itemCount(); ++index) all.push_back(item(index));
    return all;
}

size_t JsonValue::itemCount() const {
    require(!*this || isList(), "a list");
    return json_ ? json_->size() : 0;
}

JsonValue JsonValue::item(size_t index) const {
    return {*document_, index < itemCount() ? &(*json_)[index] : nullptr, fmt::format("{}[{}]", path_, index)};
}

JsonValue JsonValue::root() const {
    return {*document_, &document_->root, ""};
}

bool JsonValue::flag() const {
    require(isFlag(), "true or false");
    return json_->get<bool>();
}

std::string_view JsonValue::text() const {
    require(isText(), "text");
    return json_->get_ref<const std::string&>();
}

double JsonValue::number() const {
    require(isNumber(), "a number");
    return json_->get<double>();
}

double JsonValue::numberIn(double least, double most) const {
    if (!isNumber() || number() < least || number() > most)
        refuse(fmt::format("must be a number from {:g} to {:g}", least, most));
    return number();
}

uint64_t JsonValue::integer() const {
    constexpr double limit = 0x1p48;
    if (!*this) refuse("is missing");
    const double value = number();
    require(value >= 0 && value <= limit && value == std::floor(value), "a valid count or index");
    return static_cast<uint64_t>(value);
}

std::vector<double> JsonValue::numbers(size_t count) const {
    if (!isList() || itemCount() != count) refuse(fmt::format("must be a list of {} numbers", count));
    std::vector<double> all(count);
    for (size_t index = 0; index < count; ++index) all[index] = item(index).number();
    return all;
}

size_t JsonValue::choice(std::span<const std::string_view> names, Case letterCase) const {
    std::string name(isText() ? text() : "");
    if (letterCase == Case::Ignored) name = lowerCase(name);
    const auto found = std::ranges::find(names, name);
    if (found == names.end()) refuse(fmt::format("must be one of {}", fmt::join(names, ", ")));
    return static_cast<size_t>(found - names.begin());
}

std::string JsonValue::json() const {
    return json_ ? json_->dump() : "null";
}

void JsonValue::refuse(std::string_view complaint) const {
    throwJsonError(document_->subject, fmt::format("{} {}", path_.empty() ? "it" : printable(path_), complaint));
}

void JsonValue::require(bool holds, std::string_view expected) const {
    if (!holds) refuse(fmt::format("must be {}", expected));
}

void JsonValue::requireList(size_t leastItems, size_t mostItems) const {
    if (isList() && itemCount() >= leastItems && itemCount() <= mostItems) return;
    refuse(leastItems == mostItems ? fmt::format("must be a list of {}", mostItems)
                                   : fmt::format("must be a list of {} to {}", leastItems, mostItems));
}

}  // namespace geodrape::formats
