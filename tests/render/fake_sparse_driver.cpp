#include "render/fake_sparse_driver.hpp"

#include <glad/gl.h>

#include <algorithm>
#include <array>
#include <functional>
#include <map>
#include <set>
#include <thread>
#include <utility>

namespace geodrape::test {
namespace {

constexpr GLint mostLayers = 2048;

struct Texture {
    bool sparse = false;
    int pageIndex = 0;
    int levels = 0;
    int sparseLevels = 0;
    glm::ivec3 size{0};
    /// Level, then the page's column, row and layer.
    std::set<std::array<int, 4>> pages;
    /// The strictest reading: all layers share one tail.
    bool tailCommitted = false;

    glm::ivec3 sizeAt(int level) const { return {std::max(size.x >> level, 1), std::max(size.y >> level, 1), size.z}; }
};

struct Region {
    int level;
    glm::ivec3 offset;
    glm::ivec3 size;
};

bool isMultiple(const glm::ivec3& value, const glm::ivec3& of) {
    return value % of == glm::ivec3(0);
}

void poison(GLuint name, const Region& at) {
    constexpr std::array<uint8_t, 4> magenta{255, 0, 255, 255};
    glClearTexSubImage(name, at.level, at.offset.x, at.offset.y, at.offset.z, at.size.x, at.size.y, at.size.z, GL_RGBA,
                       GL_UNSIGNED_BYTE, magenta.data());
}

}  // namespace

struct FakeSparseDriver::State {
    SparseTraits traits;
    std::map<GLuint, Texture> textures;
    std::vector<std::string> violations;
    GLenum error = GL_NO_ERROR;
    std::vector<std::function<void()>> restore;

    /// Points one of glad's functions at `fake`, which gets the real function and the call's arguments.
    template <class Result, class... Arguments, class Fake>
    void intercept(Result (*&entry)(Arguments...), Fake fake) {
        // One of these for each fake, since each has a type of its own.
        static std::function<Result(Arguments...)> current;
        current = [real = entry, fake](Arguments... arguments) { return fake(real, arguments...); };
        restore.emplace_back([&entry, real = entry] { entry = real; });
        entry = [](Arguments... arguments) { return current(arguments...); };
    }

    bool require(bool holds, const char* rule) {
        if (!holds) violations.emplace_back(rule);
        return holds;
    }

    size_t pageCount() const {
        size_t count = 0;
        for (const auto& [name, texture] : textures) count += texture.pages.size();
        return count;
    }

    std::vector<std::array<int, 4>> pagesOf(const Texture& texture, const Region& region) const {
        const glm::ivec3 page = traits.pageSizes[texture.pageIndex];
        const glm::ivec3 first = region.offset / page;
        const glm::ivec3 last = (region.offset + region.size - 1) / page;
        std::vector<std::array<int, 4>> pages;
        for (int z = first.z; z <= last.z; ++z) {
            for (int y = first.y; y <= last.y; ++y) {
                for (int x = first.x; x <= last.x; ++x) pages.push_back({region.level, x, y, z});
            }
        }
        return pages;
    }

    bool isCommitted(GLuint name, const Region& region) {
        const Texture& texture = textures[name];
        if (!texture.sparse) return true;
        if (region.level >= texture.sparseLevels) return texture.tailCommitted;
        return std::ranges::all_of(pagesOf(texture, region),
                                   [&](const auto& page) { return texture.pages.contains(page); });
    }

    void allocate(GLuint name, int levels, GLenum format, const glm::ivec3& size) {
        Texture& texture = textures[name];
        texture.levels = levels;
        texture.size = size;
        if (!texture.sparse) return;
        require(format == GL_RGBA8, "only RGBA8 is sure to be sparse");
        if (!require(texture.pageIndex < std::ssize(traits.pageSizes), "the page size index is out of range")) return;
        const glm::ivec3 page = traits.pageSizes[texture.pageIndex];
        require(size.z <= mostLayers && isMultiple(size, page), "the size is over the limit, or not whole pages");
        require(traits.fullArrayMipmaps || isMultiple(size, {page.x << (levels - 1), page.y << (levels - 1), 1}),
                "a level of the array is not whole pages");
        while (texture.sparseLevels < levels && isMultiple(texture.sizeAt(texture.sparseLevels), page))
            ++texture.sparseLevels;
        for (int level = 0; level < levels; ++level) poison(name, {level, {0, 0, 0}, texture.sizeAt(level)});
    }

    void setCommitment(GLuint name, const Region& region, bool commit) {
        Texture& texture = textures[name];
        if (!require(texture.sparse && region.level < texture.levels, "there is no such level of a sparse texture"))
            return;
        const glm::ivec3 page = traits.pageSizes[texture.pageIndex];
        require(isMultiple(region.offset, page), "an offset is not whole pages");
        for (int axis = 0; axis < 3; ++axis) {
            const int beyond = region.offset[axis] + region.size[axis] - texture.sizeAt(region.level)[axis];
            require(beyond == 0 || (beyond < 0 && region.size[axis] % page[axis] == 0),
                    "a size overruns, or ends inside a page");
        }
        if (region.level >= texture.sparseLevels) {
            texture.tailCommitted = commit;
            return;
        }
        const auto pages = pagesOf(texture, region);
        if (commit && pageCount() + pages.size() > traits.mostPages) {
            error = GL_OUT_OF_MEMORY;
            return;
        }
        std::this_thread::sleep_for(traits.commitDelay);
        if (!commit || !isCommitted(name, region)) poison(name, region);
        for (const auto& one : pages) {
            if (commit) texture.pages.insert(one);
            if (!commit) texture.pages.erase(one);
        }
    }

    void fakeQueries() {
        intercept(glad_glGetIntegerv, [this](auto real, GLenum name, GLint* value) {
            if (name == GL_MAX_SPARSE_ARRAY_TEXTURE_LAYERS_ARB) {
                *value = mostLayers;
            } else if (name == GL_SPARSE_TEXTURE_FULL_ARRAY_CUBE_MIPMAPS_ARB) {
                *value = traits.fullArrayMipmaps ? 1 : 0;
            } else {
                real(name, value);
            }
        });
        intercept(glad_glGetInternalformativ, [this](auto, GLenum, GLenum, GLenum name, GLsizei count, GLint* values) {
            if (name == GL_NUM_VIRTUAL_PAGE_SIZES_ARB) {
                *values = static_cast<GLint>(traits.pageSizes.size());
                return;
            }
            for (int i = 0; i < count; ++i)
                values[i] = traits.pageSizes.at(i)[static_cast<int>(name - GL_VIRTUAL_PAGE_SIZE_X_ARB)];
        });
        intercept(glad_glGetTextureParameteriv, [this](auto real, GLuint texture, GLenum name, GLint* value) {
            if (name != GL_NUM_SPARSE_LEVELS_ARB) return real(texture, name, value);
            *value = textures[texture].sparseLevels;
        });
        intercept(glad_glGetError,
                  [this](auto real) { return error != GL_NO_ERROR ? std::exchange(error, GL_NO_ERROR) : real(); });
    }

    void fakeStorage() {
        intercept(glad_glTextureParameteri, [this](auto real, GLuint texture, GLenum name, GLint value) {
            if (name != GL_TEXTURE_SPARSE_ARB && name != GL_VIRTUAL_PAGE_SIZE_INDEX_ARB)
                return real(texture, name, value);
            require(textures[texture].levels == 0, "a sparse parameter is set after the storage");
            if (name == GL_TEXTURE_SPARSE_ARB) textures[texture].sparse = value != 0;
            if (name == GL_VIRTUAL_PAGE_SIZE_INDEX_ARB) textures[texture].pageIndex = value;
        });
        intercept(glad_glTextureStorage3D,
                  [this](auto real, GLuint texture, int levels, GLenum format, int w, int h, int d) {
                      real(texture, levels, format, w, h, d);
                      allocate(texture, levels, format, {w, h, d});
                  });
        intercept(glad_glTexPageCommitmentARB,
                  [this](auto, GLenum target, int level, int x, int y, int z, int w, int h, int d, GLboolean commit) {
                      GLint bound = 0;
                      glGetIntegerv(GL_TEXTURE_BINDING_2D_ARRAY, &bound);
                      require(target == GL_TEXTURE_2D_ARRAY, "the target is not the atlas's");
                      setCommitment(bound, {level, {x, y, z}, {w, h, d}}, commit != 0);
                  });
        intercept(glad_glDeleteTextures, [this](auto real, GLsizei count, const GLuint* names) {
            for (int i = 0; i < count; ++i) textures.erase(names[i]);
            real(count, names);
        });
    }

    void fakeWrites() {
        intercept(glad_glTextureSubImage3D, [this](auto real, GLuint texture, int level, int x, int y, int z, int w,
                                                   int h, int d, auto... data) {
            if (require(isCommitted(texture, {level, {x, y, z}, {w, h, d}}), "an upload goes to uncommitted pages")) {
                real(texture, level, x, y, z, w, h, d, data...);
            }
        });
        intercept(glad_glCopyImageSubData,
                  [this](auto real, GLuint from, GLenum fromTarget, int fromLevel, int x, int y, int z, GLuint to,
                         GLenum toTarget, int toLevel, int toX, int toY, int toZ, int w, int h, int d) {
                      require(isCommitted(from, {fromLevel, {x, y, z}, {w, h, d}}) &&
                                  isCommitted(to, {toLevel, {toX, toY, toZ}, {w, h, d}}),
                              "a copy touches uncommitted pages");
                      real(from, fromTarget, fromLevel, x, y, z, to, toTarget, toLevel, toX, toY, toZ, w, h, d);
                  });
    }
};

FakeSparseDriver::FakeSparseDriver(SparseTraits traits) : state_(std::make_unique<State>(State{std::move(traits)})) {
    state_->restore.emplace_back(
        [had = std::exchange(GLAD_GL_ARB_sparse_texture, 1)] { GLAD_GL_ARB_sparse_texture = had; });
    state_->fakeQueries();
    state_->fakeStorage();
    state_->fakeWrites();
}

FakeSparseDriver::~FakeSparseDriver() {
    for (const auto& undo : state_->restore) undo();
}

const std::vector<std::string>& FakeSparseDriver::violations() const {
    return state_->violations;
}

size_t FakeSparseDriver::committedPages() const {
    return state_->pageCount();
}

}  // namespace geodrape::test
