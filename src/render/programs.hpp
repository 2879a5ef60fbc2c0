#pragma once

#include <initializer_list>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "render/gl_objects.hpp"

namespace geodrape::render {

/// The text of a file in shaders/.
std::string_view shaderText(std::string_view name);

struct ShaderStage {
    GLenum type;
    /// GLSL with no #version line. `#include "NAME"` brings in a file from shaders/, once.
    std::string_view text;
};

/// Throws InputError with the driver's message.
GlProgram linkProgram(const std::vector<ShaderStage>& stages, std::string_view defines);

/// A preprocessor switch of a shader.
struct ShaderSwitch {
    std::string_view name;
    bool on;
};

/// Compiles each combination of switches when it is first used, so that a frame pays for no feature that is off.
class ProgramVariants {
public:
    /// Takes file names in shaders/. Each extension gives the shader's stage.
    ProgramVariants(std::initializer_list<std::string_view> names) : names_(names) {}

    void use(std::initializer_list<ShaderSwitch> switches = {});

private:
    std::vector<std::string_view> names_;
    std::map<std::string, GlProgram> programs_;
};

}  // namespace geodrape::render
