#pragma once

#include <string>
#include <vector>

namespace geodrape {

/// File > Open: picks files or a folder, or takes a typed path or URL.
class FileDialog {
public:
    /// An empty or missing folder stands for the current one.
    void open(const std::string& folder);
    /// Returns the chosen paths, in the frame in which they are chosen. It keeps clear of the window's bottom.
    std::vector<std::string> show(float bottomPx);
    const std::string& folder() const { return folder_; }

private:
    struct Entry {
        std::string name;
        bool isFolder = false;
        uint64_t bytes = 0;
        bool selected = false;
    };

    void enter(const std::string& folder);
    /// These add to `chosen`.
    void showPathRow(std::vector<std::string>& chosen);
    void showEntries(std::vector<std::string>& chosen);
    void showButtons(std::vector<std::string>& chosen);
    void select(size_t index);
    std::string pathOf(const Entry& entry) const;

    bool opening_ = false;
    bool showAll_ = false;
    std::string folder_;
    std::string typed_;
    std::string problem_;
    std::vector<Entry> entries_;
    /// Where a range of entries starts.
    size_t anchor_ = 0;
};

}  // namespace geodrape
