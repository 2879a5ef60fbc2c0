#pragma once

#include <string>
#include <variant>
#include <vector>

namespace geodrape::formats {

/// Features that are to be written out, each with a value for every column.
struct AttributeTable {
    struct Column {
        std::string name;
        bool isText = false;
    };
    /// std::monostate stands for no data.
    using Value = std::variant<std::monostate, double, std::string>;
    struct Row {
        std::vector<Value> values;
        /// Well-known text, or empty.
        std::string geometry;
    };

    std::vector<Column> columns;
    std::vector<Row> rows;
};

}  // namespace geodrape::formats
