#pragma once

#include <proj.h>

#include <memory>
#include <string>
#include <vector>

#include "geo/crs.hpp"

namespace geodrape::geo {

/// Frees whatever PROJ's C API hands out.
struct ProjDeleter {
    void operator()(PJ* object) const { proj_destroy(object); }
    void operator()(PJ_OBJ_LIST* list) const { proj_list_destroy(list); }
    void operator()(PJ_CONTEXT* context) const { proj_context_destroy(context); }
    void operator()(PJ_OPERATION_FACTORY_CONTEXT* factory) const { proj_operation_factory_context_destroy(factory); }
    void operator()(PROJ_CRS_INFO** list) const { proj_crs_info_list_destroy(list); }
    void operator()(PROJ_CRS_LIST_PARAMETERS* filter) const { proj_get_crs_list_parameters_destroy(filter); }
    void operator()(int* list) const { proj_int_list_destroy(list); }
};

template <class Thing>
using ProjOwned = std::unique_ptr<Thing, ProjDeleter>;
using ProjObject = ProjOwned<PJ>;

/// A PROJ context that logs nothing and never uses the network. It is for one thread at a time, and must outlive its
/// objects. This header is private to geo/.
class ProjContext {
public:
    ProjContext();

    PJ_CONTEXT* get() const { return context_.get(); }
    /// Null where PROJ does not understand the text.
    ProjObject create(const std::string& definition) const;
    /// Null where the EPSG registry has no such entry.
    ProjObject fromRegistry(int code, PJ_CATEGORY category) const;
    /// Takes ownership of a list, which may be null, and returns its objects.
    std::vector<ProjObject> unpack(PJ_OBJ_LIST* list) const;

private:
    ProjOwned<PJ_CONTEXT> context_;
};

/// Fills in only the kind, unit and PROJ string, which are all that roughPlace() needs. `crs` must be neither compound
/// nor bound. Empty if it is null or not tied to the Earth.
std::optional<Crs> describeCrsBasics(const ProjContext& proj, const PJ* crs);

/// Converts a string from PROJ, which is null where it is missing.
inline std::string projText(const char* text) {
    return text != nullptr ? text : "";
}

}  // namespace geodrape::geo
