#pragma once

#include <string>
#include <vector>

namespace geodrape {

/// What the finding of one missing file says of where the others went.
class Relocation {
public:
    /// `chosen` is the new place of the first of `paths` that is gone, or the folder that holds it, or a URL.
    Relocation(const std::vector<std::string>& paths, const std::string& chosen);

    /// Changes each path that is gone and can be found. Returns whether there was any.
    bool apply(std::vector<std::string>& paths) const;

private:
    std::string lost_;
    std::string found_;
};

}  // namespace geodrape
