#include "formats/registry/format_help.hpp"

#include <fmt/core.h>

#include <array>
#include <string_view>
#include <utility>

#include "formats/registry/format_registry.hpp"

namespace geodrape::formats {

std::string formatHelp() {
    constexpr size_t labelColumns = 12;
    constexpr size_t lineColumns = 72;
    constexpr auto labels = std::to_array<std::pair<DataKind, std::string_view>>({
        {DataKind::Cloud, "  Clouds"},
        {DataKind::Mesh, "  Meshes"},
        {DataKind::Map, "  Maps"},
        {DataKind::Elevation, "  Elevation"},
        {DataKind::Vector, "  Vectors"},
        {DataKind::Project, "  Projects"},
    });
    std::string help = "File formats:";
    for (const auto& [kind, label] : labels) {
        std::string line = fmt::format("{:<{}}", label, labelColumns);
        for (const std::string_view extension : extensionsFor(kind)) {
            if (line.size() + extension.size() >= lineColumns)
                help += "\n" + std::exchange(line, std::string(labelColumns, ' '));
            line += fmt::format(" {}", extension);
        }
        help += "\n" + line;
    }
    return help;
}

}  // namespace geodrape::formats
