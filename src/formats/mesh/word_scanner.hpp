#pragma once

#include <glm/vec3.hpp>
#include <optional>
#include <string>
#include <string_view>

namespace geodrape::formats {

/// Splits a line into whitespace-separated words, one at a time.
class WordScanner {
public:
    explicit WordScanner(std::string_view line) : rest_(line) {}

    /// The next word; empty at the end of the line.
    std::string_view next();
    /// Takes the next word only if it is a number. NaN and infinity count, and a decimal comma is read as a point.
    std::optional<double> number();
    std::optional<glm::dvec3> threeNumbers();
    /// The rest of the line, trimmed.
    std::string_view rest() const;

private:
    std::string_view rest_;
};

/// Text from a file, made safe and short for a message, in quotation marks.
std::string inQuotes(std::string_view text);

}  // namespace geodrape::formats
