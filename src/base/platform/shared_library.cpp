#include "base/platform/shared_library.hpp"

#include <dlfcn.h>

#include "base/error.hpp"

namespace geodrape::inline base {

SharedLibrary::SharedLibrary(const char* soname, const char* failure)
    : failure_(failure), handle_(required(dlopen(soname, RTLD_LAZY | RTLD_LOCAL))) {}

void* SharedLibrary::addressOf(const char* name) const {
    return dlsym(handle_, name);
}

void* SharedLibrary::required(void* found) const {
    if (found == nullptr) throw InputError(failure_, dlerror());
    return found;
}

}  // namespace geodrape::inline base
