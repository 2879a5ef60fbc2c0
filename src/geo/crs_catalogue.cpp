#include "geo/crs_catalogue.hpp"

#include <array>
#include <span>

#include "geo/crs_transform.hpp"
#include "geo/proj_context.hpp"

namespace geodrape::geo {

CrsCatalogue::CrsCatalogue() : proj_(std::make_unique<ProjContext>()) {}

CrsCatalogue::~CrsCatalogue() = default;

std::vector<CrsEntry> CrsCatalogue::list() const {
    constexpr std::array types{PJ_TYPE_PROJECTED_CRS, PJ_TYPE_GEOGRAPHIC_2D_CRS, PJ_TYPE_GEOGRAPHIC_3D_CRS,
                               PJ_TYPE_GEOCENTRIC_CRS};
    const ProjOwned<PROJ_CRS_LIST_PARAMETERS> filter(proj_get_crs_list_parameters_create());
    filter->types = types.data();
    filter->typesCount = types.size();
    filter->allow_deprecated = 1;
    filter->celestial_body_name = "Earth";
    int count = 0;
    const ProjOwned<PROJ_CRS_INFO*> infos(
        proj_get_crs_info_list_from_database(proj_->get(), nullptr, filter.get(), &count));

    std::vector<CrsEntry> entries;
    for (const PROJ_CRS_INFO* info : std::span(infos.get(), count)) {
        if (info->bbox_valid == 0) continue;
        entries.push_back(
            {projText(info->auth_name) + ":" + projText(info->code),
             projText(info->name),
             projText(info->area_name),
             {info->west_lon_degree, info->south_lat_degree, info->east_lon_degree, info->north_lat_degree},
             info->deprecated != 0});
    }
    return entries;
}

std::optional<Geodetic> CrsCatalogue::roughPlace(const CrsEntry& entry, const glm::dvec3& point) const {
    const std::optional<Crs> crs = describeCrsBasics(*proj_, proj_->create(entry.code).get());
    return crs ? geodrape::geo::roughPlace(*crs, point) : std::nullopt;
}

}  // namespace geodrape::geo
