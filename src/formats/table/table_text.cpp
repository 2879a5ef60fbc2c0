#include "formats/table/table_text.hpp"

#include <fast_float/fast_float.h>

#include <algorithm>
#include <cmath>
#include <string>

#include "base/text.hpp"
#include "formats/table/angle_text.hpp"
#include "formats/table/text_decoding.hpp"

namespace geodrape::formats {
namespace {

constexpr size_t npos = std::string_view::npos;
/// A quotation mark that is not closed within this many bytes is an ordinary character.
constexpr size_t maxQuotedFieldBytes = 1024;
constexpr size_t maxNumberBytes = 64;

bool isSpaceOrTab(char letter) {
    return letter == ' ' || letter == '\t';
}

bool isLineEnd(char letter) {
    return letter == '\n' || letter == '\r';
}

bool isDigit(char letter) {
    return letter >= '0' && letter <= '9';
}

/// Walks over one row.
struct RowScanner {
    std::string_view text;
    char separator;
    size_t at = 0;

    bool atLineEnd() const { return at == text.size() || isLineEnd(text[at]); }
    bool atFieldEnd() const {
        return atLineEnd() || text[at] == separator || (separator == anySpace && text[at] == '\t');
    }
    void skipPadding() {
        while (at < text.size() && isSpaceOrTab(text[at]) && (separator == anySpace || text[at] != separator)) ++at;
    }

    std::optional<std::string_view> quotedField() {
        const std::string_view inside = text.substr(at + 1, maxQuotedFieldBytes);
        size_t close = inside.find('"');
        while (close != npos && inside.substr(close).starts_with("\"\"")) close = inside.find('"', close + 2);
        if (close == npos) return std::nullopt;
        RowScanner after{text, separator, at + close + 2};
        if (separator != anySpace) after.skipPadding();
        if (!after.atFieldEnd()) return std::nullopt;
        at = after.at;
        return trimmed(inside.substr(0, close));
    }

    std::string_view field() {
        if (text[at] == '"') {
            if (const std::optional<std::string_view> quoted = quotedField()) return *quoted;
        }
        const size_t start = at;
        while (!atFieldEnd()) ++at;
        size_t end = at;
        while (end > start && isSpaceOrTab(text[end - 1])) --end;
        return text.substr(start, end - start);
    }
};

std::optional<double> parsePlain(std::string_view text, char decimalMark) {
    double value = 0;
    const char* last = text.data() + text.size();
    const fast_float::parse_options options(fast_float::chars_format::general, decimalMark);
    const auto [end, error] = fast_float::from_chars_advanced(text.data(), last, value, options);
    return error == std::errc() && end == last && std::isfinite(value) ? std::optional(value) : std::nullopt;
}

/// Whether `mark` stands only between groups of three digits, as in 5,000,020.5.
bool separatesThousands(std::string_view number, char mark) {
    if (number.starts_with('-')) number.remove_prefix(1);
    const std::vector<std::string_view> groups =
        split(number.substr(0, number.find_first_not_of(std::string("0123456789") + mark)), mark);
    return groups.size() > 1 && std::ssize(groups) == 1 + std::ranges::count(number, mark) && !groups[0].empty() &&
           groups[0].size() <= 3 && groups[0][0] != '0' &&
           std::all_of(groups.begin() + 1, groups.end(), [](std::string_view group) { return group.size() == 3; });
}

/// If UTF-8 text starts with a typographic character used in numbers, consumes it and returns its ASCII equivalent.
std::optional<std::string_view> takeTypeset(std::string_view& text) {
    constexpr std::pair<std::string_view, std::string_view> plainForms[] = {
        {"\u00A0", " "}, {"\u202F", " "}, {"\u2009", " "}, {"\u2019", "'"}, {"\u2212", "-"}, {"\u2013", "-"},
        {"\uFEFF", ""},  {"\u200B", ""},  {"°", ""},       {"\"", ""},      {"－", "-"},     {"．", "."},
        {"，", ","},     {"０", "0"},     {"１", "1"},     {"２", "2"},     {"３", "3"},     {"４", "4"},
        {"５", "5"},     {"６", "6"},     {"７", "7"},     {"８", "8"},     {"９", "9"}};
    for (const auto& [typeset, plain] : plainForms) {
        if (!text.starts_with(typeset)) continue;
        text.remove_prefix(typeset.size());
        return plain;
    }
    return std::nullopt;
}

std::string inAscii(std::string_view field) {
    const std::string decoded = decodeText(asBytes(field), TextEncoding{});
    std::string text;
    for (std::string_view rest = decoded; !rest.empty();) {
        if (const std::optional<std::string_view> plain = isDigit(rest.front()) ? std::nullopt : takeTypeset(rest)) {
            text += *plain;
        } else {
            text += rest.front();
            rest.remove_prefix(1);
        }
    }
    return text;
}

/// Takes off what spreadsheets and typesetting add to a number, and leaves points and commas.
std::string undecorated(std::string_view field) {
    const std::string ascii = inAscii(field);
    std::string_view bare = trimmed(ascii);
    if (bare.ends_with('m')) bare = trimmed(bare.substr(0, bare.size() - 1));
    if (bare.find_first_of("+='") == 0) bare.remove_prefix(1);
    // Accountants' negatives: (9.5) and 9.5-.
    const bool bracketed = bare.starts_with('(') && bare.ends_with(')');
    std::string number;
    if (bracketed || bare.ends_with('-')) {
        number += '-';
        bare.remove_prefix(bracketed ? 1 : 0);
        bare.remove_suffix(1);
    }
    number += bare;
    for (const char mark : {' ', '\''}) {
        if (separatesThousands(number, mark)) std::erase(number, mark);
    }
    return number;
}

/// A quick test that keeps ordinary words off the slow path.
bool mayBeNumber(std::string_view field) {
    const auto isLetter = [](char each) { return (each >= 'a' && each <= 'z') || (each >= 'A' && each <= 'Z'); };
    return !field.empty() && field.size() <= maxNumberBytes && !isLetter(field.front());
}

char otherMark(char mark) {
    return mark == '.' ? ',' : '.';
}

}  // namespace

void TableRow::readFrom(std::string_view& rest, char separator) {
    fields.clear();
    RowScanner scanner{rest, separator};
    for (scanner.skipPadding(); !scanner.atLineEnd(); scanner.skipPadding()) {
        fields.push_back(scanner.field());
        if (!scanner.atLineEnd()) ++scanner.at;
    }
    while (!fields.empty() && fields.back().empty()) fields.pop_back();
    text = rest.substr(0, scanner.at);
    rest.remove_prefix(scanner.at);
    rest.remove_prefix(rest.starts_with("\r\n") ? 2 : std::min<size_t>(rest.size(), 1));
}

bool TableRow::isComment() const {
    const std::string_view first = field(0);
    // 0x1A is the end-of-file mark that DOS programs leave.
    return first.starts_with('#') || first.starts_with("//") || first.starts_with('%') || first.starts_with('\x1A');
}

NumberStyle NumberStyle::detect(const std::vector<TableRow>& rows) {
    int votesForComma = 0;
    int groupedFields = 0;
    for (const TableRow& row : rows) {
        for (const std::string_view field : row.fields) {
            if (field.find(',') == npos && std::ranges::count(field, '.') < 2) {
                // The usual case, and the quick one.
                if (field.find('.') != npos && parsePlain(field, '.') && !separatesThousands(field, '.'))
                    --votesForComma;
                continue;
            }
            const std::string number = mayBeNumber(field) ? undecorated(field) : "";
            for (const char mark : {'.', ','}) {
                const bool twoMarks = number.find_first_of(".,") != number.find_last_of(".,");
                const bool grouping = separatesThousands(number, otherMark(mark));
                if (twoMarks && grouping) ++groupedFields;
                if ((twoMarks && grouping) || (parsePlain(number, mark) && !separatesThousands(number, mark))) {
                    votesForComma += mark == ',' ? 1 : -1;
                }
            }
        }
    }
    return {votesForComma > 0 ? ',' : '.', groupedFields > 0};
}

std::optional<double> NumberStyle::parse(std::string_view field) const {
    if (const std::optional<double> plain = parsePlain(field, decimalMark)) return plain;
    if (const std::optional<double> angle = parseAngle(field)) return angle;
    if (!mayBeNumber(field)) return std::nullopt;
    std::string number = undecorated(field);
    const char other = otherMark(decimalMark);
    if (grouped && separatesThousands(number, other)) std::erase(number, other);
    return parsePlain(number, number.find(other) == npos ? decimalMark : other);
}

}  // namespace geodrape::formats
