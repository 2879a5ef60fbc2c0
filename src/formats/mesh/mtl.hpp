#pragma once

#include <map>
#include <string>

#include "base/byte_source.hpp"
#include "formats/mesh_data.hpp"

namespace geodrape::formats {

/// The parts of an OBJ material that the viewer shows.
struct MtlMaterial {
    Rgba colour{255, 255, 255, 255};
    /// The diffuse texture's file name as written, or empty.
    std::string textureFile;
    /// The file to which `textureFile` is relative.
    std::string definedIn;
};

/// The materials of all the MTL files that an OBJ file names.
class MtlLibrary {
public:
    /// Adds the materials of an MTL file, skipping lines that it cannot parse. Throws InputError.
    void read(const ByteSource& file);
    /// Finds a material by its exact name, or else ignoring letter case. Null if there is none.
    const MtlMaterial* find(const std::string& name) const;

private:
    std::map<std::string, MtlMaterial> materials_;
    std::map<std::string, const MtlMaterial*> byLowerCase_;
};

}  // namespace geodrape::formats
