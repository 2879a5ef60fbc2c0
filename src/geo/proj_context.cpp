#include "geo/proj_context.hpp"

namespace geodrape::geo {

ProjContext::ProjContext() : context_(proj_context_create()) {
    if (!context_) throw std::bad_alloc();
    proj_log_func(get(), nullptr, [](void*, int, const char*) {});
    proj_context_set_enable_network(get(), 0);
}

ProjObject ProjContext::create(const std::string& definition) const {
    return ProjObject(proj_create(get(), definition.c_str()));
}

ProjObject ProjContext::fromRegistry(int code, PJ_CATEGORY category) const {
    return ProjObject(proj_create_from_database(get(), "EPSG", std::to_string(code).c_str(), category, 0, nullptr));
}

std::vector<ProjObject> ProjContext::unpack(PJ_OBJ_LIST* list) const {
    const ProjOwned<PJ_OBJ_LIST> owned(list);
    std::vector<ProjObject> objects(list != nullptr ? proj_list_get_count(list) : 0);
    for (int index = 0; ProjObject & object : objects) object.reset(proj_list_get(get(), list, index++));
    return objects;
}

}  // namespace geodrape::geo
