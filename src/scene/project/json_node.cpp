#include "scene/project/json_node.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "base/base64.hpp"
#include "base/text.hpp"

namespace geodrape::scene {
namespace {

using Json = nlohmann::ordered_json;

bool isUtf8(const Json& text) {
    return text.dump(-1, ' ', false, Json::error_handler_t::ignore) ==
           text.dump(-1, ' ', false, Json::error_handler_t::replace);
}

}  // namespace

std::string JsonNode::write(const Mapper& map) {
    Json json;
    map(JsonNode(&json));
    return json.dump(2) + "\n";
}

void JsonNode::read(std::string_view text, const Mapper& map) {
    const formats::JsonDocument document(text, {});
    map(JsonNode(document.root()));
}

bool JsonNode::has(const char* key) const {
    return static_cast<bool>(*member(key).source_);
}

void JsonNode::require(bool holds, std::string_view expected) const {
    if (reads()) source_->require(holds, expected);
}

JsonNode JsonNode::member(const char* key) const {
    if (!reads()) return JsonNode(&(*target_)[key]);
    require(source_->isObject(), "an object");
    return JsonNode((*source_)[key]);
}

void JsonNode::flag(bool& value) const {
    if (reads()) {
        value = source_->flag();
    } else {
        *target_ = value;
    }
}

void JsonNode::text(std::string& value) const {
    if (!reads()) {
        *target_ = value;
        if (!isUtf8(*target_)) *target_ = Json::object({{"base64", base64Encoded(asBytes(value))}});
    } else if (source_->isObject()) {
        Bytes raw;
        member("base64").bytes(raw);
        value = asText(raw);
    } else {
        value = source_->text();
    }
}

void JsonNode::bytes(Bytes& value) const {
    if (reads()) {
        require(isText(), "text in Base64");
        value = base64Decoded(source_->text());
    } else {
        *target_ = base64Encoded(value);
    }
}

void JsonNode::number(double& value, double least, double most) const {
    if (reads()) {
        value = source_->numberIn(least, most);
        return;
    }
    value = std::clamp(std::isnan(value) ? 0 : value, least, most);
    const bool isWhole = std::abs(value) < 1e15 && value == std::floor(value);
    *target_ = isWhole ? Json(static_cast<int64_t>(value)) : Json(value);
}

void JsonNode::number(float& value, double least, double most) const {
    // So that 0.1F is 0.1, in the file and at the end of a range.
    const auto shortest = [](double of) { return parseNumber(fmt::to_string(static_cast<float>(of))).value_or(of); };
    double wide = shortest(value);
    number(wide, shortest(least), shortest(most));
    value = static_cast<float>(wide);
}

void JsonNode::choice(size_t& index, std::span<const std::string_view> names) const {
    if (reads()) {
        index = source_->choice(names, formats::JsonValue::Case::Ignored);
    } else {
        *target_ = std::string(names[index]);
    }
}

void JsonNode::json(std::string& text) const {
    if (reads()) {
        text = source_->json();
    } else {
        *target_ = Json::parse(std::string_view(text));
    }
}

void JsonNode::items(size_t count, size_t least, size_t most,
                     const std::function<void(const JsonNode&, size_t)>& map) const {
    if (reads()) {
        source_->requireList(least, most);
        for (size_t i = 0; i < source_->itemCount(); ++i) map(JsonNode(source_->item(i)), i);
    } else {
        *target_ = Json::array_t(count);
        for (size_t i = 0; i < count; ++i) map(JsonNode(&(*target_)[i]), i);
    }
}

}  // namespace geodrape::scene
