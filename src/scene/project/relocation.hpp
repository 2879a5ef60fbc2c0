#pragma once

#include <string>
#include <vector>

namespace geodrape::scene {

/// Infers where missing files have moved, from the new location of one of them.
class Relocation {
public:
    /// `chosen` is the new place of the first of `paths` that is gone, or the folder that holds it, or a URL.
    Relocation(const std::vector<std::string>& paths, const std::string& chosen);

    /// Replaces each missing path that can be found again. Returns whether it replaced any.
    bool apply(std::vector<std::string>& paths) const;

private:
    std::string lost_;
    std::string found_;
};

}  // namespace geodrape::scene
