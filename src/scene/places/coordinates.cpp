#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "base/error.hpp"
#include "base/text.hpp"
#include "scene/places/typed_place.hpp"

namespace geodrape::scene {
namespace {

struct AnglePart {
    double value = 0;
    /// '+', '-' or 0.
    char sign = 0;
    bool isWhole = true;
    /// 0 for degrees, 1 for minutes and 2 for seconds, where it is marked.
    std::optional<int> unit;
};

struct TypedAngle {
    std::vector<AnglePart> numbers;
    /// The hemisphere: 'n', 's', 'e', 'w', or 0 if none is given.
    char side = 0;
};

[[noreturn]] void refuseCoordinates() {
    throw InputError("Type a latitude and a longitude, or paste the link to a map.");
}

bool isDigit(char letter) {
    return letter >= '0' && letter <= '9';
}

/// Normalises the text to ASCII, with `*`, `'` and `"` for the three units, a decimal point, and one letter for each
/// hemisphere.
std::string normaliseCoordinates(std::string_view typed) {
    static constexpr auto spellings = std::to_array<std::pair<std::string_view, std::string_view>>(
        {{"\u00a0", " "}, {"\u202f", " "},  {"\u2009", " "}, {"\u200e", ""},    {"−", "-"},    {"–", "-"},
         {"°", "*"},      {"º", "*"},       {"˚", "*"},      {"′", "'"},        {"’", "'"},    {"‘", "'"},
         {"´", "'"},      {"″", "\""},      {"”", "\""},     {"“", "\""},       {"''", "\""},  {"degrees", "*"},
         {"deg", "*"},    {"minutes", "'"}, {"min", "'"},    {"seconds", "\""}, {"sec", "\""}, {"north", "n"},
         {"south", "s"},  {"east", "e"},    {"west", "w"},   {"latitude", "n"}, {"lat", "n"},  {"longitude", "e"},
         {"long", "e"},   {"lon", "e"},     {"lng", "e"},    {"height", ";"}});
    std::string text = lowerCase(trimmed(typed));
    for (const auto& [from, to] : spellings) {
        for (size_t at = text.find(from); at != std::string_view::npos; at = text.find(from, at + to.size()))
            text.replace(at, from.size(), to);
    }
    // Alone, "48,16" is two numbers.
    const bool hasDecimalCommas =
        text.find('.') == std::string_view::npos && text.find_first_of(" \t;/*nsew") != std::string_view::npos;
    const bool hasSides = text.find_first_of("nsew") != std::string_view::npos;
    for (size_t at = 1; at + 1 < text.size(); ++at) {
        if (!isDigit(text[at - 1]) || !isDigit(text[at + 1])) continue;
        if (text[at] == ',' && hasDecimalCommas) text[at] = '.';
        // Here the e is an exponent, and does not mean east.
        if (text[at] == 'e' && text.find_first_of("ns") == std::string_view::npos) refuseCoordinates();
        // As in 48-12-30N.
        if (text[at] == '-' && hasSides) text[at] = ' ';
    }
    return text;
}

/// Gathers the numbers of each angle.
class AngleReader {
public:
    explicit AngleReader(std::string text) : text_(std::move(text)) {}

    std::vector<TypedAngle> read() {
        const bool sidesLead = text_.find_first_of("nsew") < text_.find_first_of("0123456789");
        while (at_ < text_.size()) {
            const char letter = text_[at_];
            if (isDigit(letter) || letter == '.' || letter == '-' || letter == '+') {
                add(takeNumber());
                continue;
            }
            ++at_;
            if (std::string_view("nsew").find(letter) != std::string_view::npos) {
                if (sidesLead) endAngle();
                if (angles_.back().side != 0 || (!sidesLead && angles_.back().numbers.empty())) refuseCoordinates();
                angles_.back().side = letter;
                if (!sidesLead) endAngle();
            } else if (std::string_view(",;/").find(letter) != std::string_view::npos) {
                endAngle();
            } else if (std::string_view(" \t\r\n:=()[]").find(letter) == std::string_view::npos) {
                refuseCoordinates();
            }
        }
        if (angles_.back().numbers.empty() && angles_.back().side == 0) angles_.pop_back();
        return angles_;
    }

private:
    void endAngle() {
        if (!angles_.back().numbers.empty()) angles_.emplace_back();
    }

    AnglePart takeNumber() {
        AnglePart number;
        if (text_[at_] == '-' || text_[at_] == '+') number.sign = text_[at_++];
        const std::string digits = text_.substr(at_, text_.find_first_not_of("0123456789.", at_) - at_);
        const std::optional<double> value = parseNumber(digits);
        if (!value) refuseCoordinates();
        number.value = *value;
        number.isWhole = digits.find('.') == std::string_view::npos;
        at_ += digits.size();

        const size_t markAt = std::min(text_.find_first_not_of(' ', at_), text_.size());
        const char mark = text_[markAt];
        if (mark == '*' || mark == 'd') number.unit = 0;
        if (mark == '\'' || mark == 'm') number.unit = 1;
        // An s means south, except in the form 12m30s.
        if (mark == '"' || (mark == 's' && markAt == at_ && lastMark_ == 'm')) number.unit = 2;
        if (mark == ':') number.unit = lastMark_ == ':' ? 1 : 0;
        if (number.unit) at_ = markAt + 1;
        lastMark_ = mark;
        return number;
    }

    void add(const AnglePart& number) {
        const std::vector<AnglePart>& before = angles_.back().numbers;
        if (!before.empty() &&
            (number.sign != 0 || number.unit == 0 || !before.back().isWhole || before.back().unit == 2))
            endAngle();
        angles_.back().numbers.push_back(number);
    }

    std::string text_;
    size_t at_ = 0;
    char lastMark_ = 0;
    std::vector<TypedAngle> angles_{1};
};

double degreesOf(const TypedAngle& angle) {
    if (angle.numbers.empty() || angle.numbers.front().unit > 0) refuseCoordinates();
    double degrees = 0;
    int lastUnit = -1;
    for (const AnglePart& number : angle.numbers) {
        const int unit = number.unit.value_or(lastUnit + 1);
        if (unit <= lastUnit || unit > 2) refuseCoordinates();
        if (unit > 0 && number.value > 60) throw InputError("Minutes and seconds go up to 60.");
        degrees += number.value / std::pow(60, unit);
        lastUnit = unit;
    }
    const bool isMinus = angle.numbers.front().sign == '-';
    const bool isSouthOrWest = angle.side == 's' || angle.side == 'w';
    if (isMinus && isSouthOrWest) throw InputError("Give either a minus, or S or W, but not both.");
    return isMinus || isSouthOrWest ? -degrees : degrees;
}

}  // namespace

TypedPlace parseCoordinates(std::string_view text) {
    std::vector<TypedAngle> angles = AngleReader(normaliseCoordinates(text)).read();
    if (angles.size() == 1 && angles[0].side == 0 && angles[0].numbers.size() % 2 == 0) {
        // Only spaces: "48 12 30 16 22 5".
        const std::vector<AnglePart> all = angles[0].numbers;
        const auto middle = all.begin() + std::ssize(all) / 2;
        angles = {{{all.begin(), middle}}, {{middle, all.end()}}};
    }
    const bool hasHeight = angles.size() == 3 && angles[2].side == 0 && angles[2].numbers.size() == 1;
    if (angles.size() != 2 && !hasHeight) refuseCoordinates();
    const auto isLatitude = [](const TypedAngle& angle) { return angle.side == 'n' || angle.side == 's'; };
    const auto isLongitude = [](const TypedAngle& angle) { return angle.side == 'e' || angle.side == 'w'; };
    if (isLongitude(angles[0]) || isLatitude(angles[1])) std::swap(angles[0], angles[1]);
    if (isLongitude(angles[0]) || isLatitude(angles[1]))
        throw InputError("One of the two must be north or south, and the other east or west.");

    const TypedPlace place{degreesOf(angles[0]), degreesOf(angles[1])};
    if (std::abs(place.latDeg) > 90) throw InputError("The latitude comes first, and goes up to 90 degrees.");
    if (std::abs(place.lonDeg) > 360) throw InputError("A longitude goes up to 180 degrees.");
    return {place.latDeg, std::remainder(place.lonDeg, 360)};
}

}  // namespace geodrape::scene
