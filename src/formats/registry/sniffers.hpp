#pragma once

#include "formats/registry/file_start.hpp"

namespace geodrape::formats {

// The sniffers of formats that no fixed signature identifies. OBJ, STL and glTF never answer Match::No, since their
// readers can best say what is wrong with a file that has their extension.

Match sniffTable(const FileStart& start);
Match sniffObj(const FileStart& start);
Match sniffPly(const FileStart& start);
Match sniffStl(const FileStart& start);
Match sniffGltf(const FileStart& start);
Match sniffWebp(const FileStart& start);
Match sniffTileJson(const FileStart& start);

}  // namespace geodrape::formats
