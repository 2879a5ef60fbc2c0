#include "formats/mesh/word_scanner.hpp"

#include <algorithm>
#include <charconv>
#include <limits>

#include "base/text.hpp"

namespace geodrape::formats {
namespace {

constexpr size_t maxExcerptBytes = 120;

/// Control characters count as space, since files may end in a DOS end-of-file mark or be padded with zeros.
bool isWordSeparator(char character) {
    return static_cast<unsigned char>(character) <= ' ';
}

std::optional<double> toNumber(std::string_view word) {
    if (word.starts_with('+')) word.remove_prefix(1);
    double value = 0;
    const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value);
    if (error == std::errc::invalid_argument) return std::nullopt;
    const std::string_view tail = word.substr(static_cast<size_t>(end - word.data()));
    // Microsoft's C library prints NaN as "-1.#IND" or "1.#QNAN".
    if (tail.starts_with('#') && word[word.size() - tail.size() - 1] == '.') {
        return std::numeric_limits<double>::quiet_NaN();
    }
    if (!tail.empty()) return std::nullopt;
    const bool overflows = error != std::errc() && word.find('-', 1) == std::string_view::npos;
    return overflows ? std::numeric_limits<double>::infinity() : value;
}

}  // namespace

std::string_view WordScanner::next() {
    size_t first = 0;
    while (first < rest_.size() && isWordSeparator(rest_[first])) ++first;
    size_t end = first;
    while (end < rest_.size() && !isWordSeparator(rest_[end])) ++end;
    const std::string_view word = rest_.substr(first, end - first);
    rest_.remove_prefix(end);
    return word;
}

std::optional<double> WordScanner::number() {
    WordScanner after = *this;
    const std::string_view word = after.next();
    std::optional<double> value = toNumber(word);
    if (!value && word.find(',') != std::string_view::npos) {
        std::string withPoint(word);
        std::ranges::replace(withPoint, ',', '.');
        value = toNumber(withPoint);
    }
    if (value) *this = after;
    return value;
}

std::optional<glm::dvec3> WordScanner::threeNumbers() {
    glm::dvec3 values;
    for (int i = 0; i < 3; ++i) {
        const std::optional<double> value = number();
        if (!value) return std::nullopt;
        values[i] = *value;
    }
    return values;
}

std::string_view WordScanner::rest() const {
    return trimmed(rest_);
}

std::string inQuotes(std::string_view text) {
    return '"' + printable(text.substr(0, maxExcerptBytes)) + (text.size() > maxExcerptBytes ? "...\"" : "\"");
}

}  // namespace geodrape::formats
