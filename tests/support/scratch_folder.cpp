#include "support/scratch_folder.hpp"

#include <cstdlib>
#include <filesystem>
#include <fstream>

namespace geodrape::test {

ScratchFolder::ScratchFolder() : path_(std::filesystem::temp_directory_path() / "geodrape-test-XXXXXX") {
    if (mkdtemp(path_.data()) == nullptr) throw std::runtime_error("cannot make a temporary folder");
}

ScratchFolder::~ScratchFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
}

std::string ScratchFolder::write(std::string_view name, std::string_view content) const {
    const std::filesystem::path file = path(name);
    std::filesystem::create_directories(file.parent_path());
    std::ofstream(file, std::ios::binary) << content;
    return file;
}

}  // namespace geodrape::test
