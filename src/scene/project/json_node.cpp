#include "scene/project/json_node.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "base/base64.hpp"
#include "base/error.hpp"
#include "base/text.hpp"

namespace geodrape::scene {
namespace {

using Json = nlohmann::ordered_json;

/// Deep nesting would overflow the stack, and an object finds its members by a linear search.
void requireModestShape(std::string_view text) {
    constexpr size_t mostDepth = 32;
    constexpr int mostMembers = 1000;
    std::vector<int> members{0};
    bool inString = false;
    for (size_t at = 0; at < text.size(); ++at) {
        const char letter = text[at];
        if (letter == '\\') ++at;
        if (letter == '"') inString = !inString;
        if (inString) continue;
        if (letter == '{' || letter == '[') members.push_back(0);
        if ((letter == '}' || letter == ']') && members.size() > 1) members.pop_back();
        if (letter == ':') ++members.back();
        if (members.size() > mostDepth || members.back() > mostMembers)
            throw InputError(
                fmt::format("it is damaged: it is nested more than {} deep, or has an object of more "
                            "than {} members",
                            mostDepth, mostMembers));
    }
}

bool isUtf8(const Json& text) {
    return text.dump(-1, ' ', false, Json::error_handler_t::ignore) ==
           text.dump(-1, ' ', false, Json::error_handler_t::replace);
}

}  // namespace

std::string JsonNode::write(const Mapper& map) {
    Json json;
    map({json, "", false});
    return json.dump(2) + "\n";
}

void JsonNode::read(std::string_view text, const Mapper& map) {
    requireModestShape(text);
    Json json;
    try {
        json = Json::parse(text);
    } catch (const Json::exception& error) {
        const std::string_view message = error.what();
        // What follows quotes the file, which may hold a key.
        const std::string_view cause =
            message.substr(0, message.find("; last read")).substr(message.find(' ') + 1, 200);
        throw InputError("it is damaged", printable(cause));
    }
    map({json, "", true});
}

bool JsonNode::has(const char* key) const {
    require(json_->is_object(), "an object");
    const auto found = json_->find(key);
    return found != json_->end() && !found->is_null();
}

bool JsonNode::isText() const {
    return json_->is_string();
}

void JsonNode::require(bool holds, std::string_view expected) const {
    if (reads_ && !holds) throw InputError(fmt::format("{} must be {}", path_.empty() ? "it" : path_, expected));
}

JsonNode JsonNode::member(const char* key) const {
    require(json_->is_object(), "an object");
    return {(*json_)[key], path_.empty() ? key : path_ + "." + key, reads_};
}

void JsonNode::flag(bool& value) const {
    if (!reads_) *json_ = value;
    require(json_->is_boolean(), "true or false");
    value = json_->get<bool>();
}

void JsonNode::text(std::string& value) const {
    if (!reads_) {
        *json_ = value;
        if (!isUtf8(*json_)) *json_ = Json::object({{"base64", base64Encoded(asBytes(value))}});
    } else if (json_->is_object()) {
        Bytes raw;
        member("base64").bytes(raw);
        value = asText(raw);
    } else {
        require(isText(), "text");
        value = json_->get<std::string>();
    }
}

void JsonNode::bytes(Bytes& value) const {
    if (!reads_) *json_ = base64Encoded(value);
    require(isText(), "text in Base64");
    if (reads_) value = base64Decoded(json_->get_ref<const std::string&>());
}

void JsonNode::number(double& value, double least, double most) const {
    if (!reads_) {
        value = std::clamp(std::isnan(value) ? 0 : value, least, most);
        const bool isWhole = std::abs(value) < 1e15 && value == std::floor(value);
        *json_ = isWhole ? Json(static_cast<int64_t>(value)) : Json(value);
        return;
    }
    value = json_->is_number() ? json_->get<double>() : NAN;
    if (!(value >= least && value <= most)) require(false, fmt::format("a number from {:g} to {:g}", least, most));
}

void JsonNode::number(float& value, double least, double most) const {
    // So that 0.1F is 0.1, in the file and at the end of a range.
    const auto shortest = [](double of) { return parseNumber(fmt::to_string(static_cast<float>(of))).value_or(of); };
    double wide = shortest(value);
    number(wide, shortest(least), shortest(most));
    value = static_cast<float>(wide);
}

void JsonNode::choice(size_t& index, std::span<const std::string_view> names) const {
    if (!reads_) *json_ = std::string(names[index]);
    const std::string name = isText() ? lowerCase(json_->get<std::string>()) : "";
    index = static_cast<size_t>(std::ranges::find(names, name) - names.begin());
    if (index == names.size()) require(false, fmt::format("one of {}", fmt::join(names, ", ")));
}

void JsonNode::json(std::string& text) const {
    if (reads_) {
        text = json_->dump();
    } else {
        *json_ = Json::parse(std::string_view(text));
    }
}

void JsonNode::items(size_t count, size_t least, size_t most,
                     const std::function<void(const JsonNode&, size_t)>& map) const {
    if (!reads_) *json_ = Json::array_t(count);
    require(json_->is_array() && json_->size() >= least && json_->size() <= most,
            least == most ? fmt::format("a list of {}", most) : fmt::format("a list of {} to {}", least, most));
    for (size_t i = 0; i < json_->size(); ++i) map({(*json_)[i], fmt::format("{}[{}]", path_, i), reads_}, i);
}

}  // namespace geodrape::scene
