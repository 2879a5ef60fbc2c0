#pragma once

#include <map>
#include <string>

#include "base/byte_source.hpp"
#include "formats/mesh_data.hpp"

namespace geodrape {

/// An OBJ material, as far as it is shown.
struct MtlMaterial {
    Rgba colour{255, 255, 255, 255};
    /// As written; empty without one.
    std::string textureFile;
    /// The file to which `textureFile` is relative.
    std::string definedIn;
};

class MtlLibrary {
public:
    /// Adds the materials of an MTL file. Lines that it cannot read are passed over. Throws InputError.
    void read(const ByteSource& file);
    /// By its name as written, or else in another letter case. Null where there is none.
    const MtlMaterial* find(const std::string& name) const;

private:
    std::map<std::string, MtlMaterial> materials_;
    std::map<std::string, const MtlMaterial*> byLowerCase_;
};

}  // namespace geodrape
