#pragma once

#include <glm/vec3.hpp>
#include <optional>
#include <string>
#include <string_view>

namespace geodrape {

/// Takes the words of a line one by one.
class Words {
public:
    explicit Words(std::string_view line) : rest_(line) {}

    /// Empty at the end.
    std::string_view next();
    /// Takes the next word only if it is a number. NaN and infinity count, and a decimal comma is read as a point.
    std::optional<double> number();
    std::optional<glm::dvec3> threeNumbers();
    /// What is left, without space around it.
    std::string_view rest() const;

private:
    std::string_view rest_;
};

/// Text from a file, made safe and short for a message, in quotation marks.
std::string inQuotes(std::string_view text);

}  // namespace geodrape
