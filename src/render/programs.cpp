#include "render/programs.hpp"

#include <fmt/core.h>

#include <set>
#include <vector>

#include "base/assets.hpp"
#include "base/error.hpp"
#include "base/text.hpp"
#include "scene/scene.hpp"

namespace geodrape::render {
namespace {

void appendWithIncludes(std::string_view text, std::set<std::string_view>& included, std::string& out) {
    constexpr std::string_view directive = "#include \"";
    for (const std::string_view line : split(text, '\n')) {
        if (!line.starts_with(directive)) {
            out.append(line).push_back('\n');
            continue;
        }
        const std::string_view name = line.substr(directive.size(), line.rfind('"') - directive.size());
        if (included.insert(name).second) appendWithIncludes(shaderText(name), included, out);
    }
}

std::string infoLog(GLuint object, PFNGLGETSHADERINFOLOGPROC get) {
    std::string text(4096, '\0');
    GLsizei length = 0;
    get(object, static_cast<GLsizei>(text.size()), &length, text.data());
    text.resize(length);
    return text;
}

GlShader compile(const ShaderStage& stage, std::string_view defines) {
    std::string source = fmt::format("#version 450 core\n#define MAX_MAPS {}\n{}", scene::maxMapLayers, defines);
    std::set<std::string_view> included;
    appendWithIncludes(stage.text, included, source);

    GlShader shader(glCreateShader(stage.type));
    const char* text = source.c_str();
    glShaderSource(shader.name(), 1, &text, nullptr);
    glCompileShader(shader.name());
    GLint compiled = GL_FALSE;
    glGetShaderiv(shader.name(), GL_COMPILE_STATUS, &compiled);
    if (compiled != GL_TRUE)
        throw InputError("the driver refuses a shader", infoLog(shader.name(), glGetShaderInfoLog));
    return shader;
}

GLenum stageOf(std::string_view name) {
    if (name.ends_with(".vert")) return GL_VERTEX_SHADER;
    if (name.ends_with(".tesc")) return GL_TESS_CONTROL_SHADER;
    if (name.ends_with(".tese")) return GL_TESS_EVALUATION_SHADER;
    return name.ends_with(".frag") ? GL_FRAGMENT_SHADER : GL_COMPUTE_SHADER;
}

}  // namespace

std::string_view shaderText(std::string_view name) {
    return findAsset(fmt::format("shaders/{}", name)).value();
}

GlProgram linkProgram(const std::vector<ShaderStage>& stages, std::string_view defines) {
    GlProgram program(glCreateProgram());
    for (const ShaderStage& stage : stages) glAttachShader(program.name(), compile(stage, defines).name());
    glLinkProgram(program.name());
    GLint linked = GL_FALSE;
    glGetProgramiv(program.name(), GL_LINK_STATUS, &linked);
    if (linked != GL_TRUE)
        throw InputError("the driver refuses a shader", infoLog(program.name(), glGetProgramInfoLog));
    return program;
}

void ProgramVariants::use(std::initializer_list<ShaderSwitch> switches) {
    std::string defines;
    for (const ShaderSwitch& option : switches) {
        if (option.on) defines.append("#define ").append(option.name).push_back('\n');
    }
    GlProgram& program = programs_[defines];
    if (!program) {
        std::vector<ShaderStage> stages;
        stages.reserve(names_.size());
        for (const std::string_view name : names_) stages.push_back({stageOf(name), shaderText(name)});
        program = linkProgram(stages, defines);
    }
    glUseProgram(program.name());
}

}  // namespace geodrape::render
