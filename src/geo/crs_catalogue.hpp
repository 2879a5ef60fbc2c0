#pragma once

#include <memory>
#include <vector>

#include "geo/crs.hpp"

namespace geodrape::geo {

/// One coordinate reference system in PROJ's database, with its area of use.
struct CrsEntry {
    std::string code;
    std::string name;
    std::string areaName;
    GeoBox area;
    bool deprecated = false;
};

class ProjContext;

/// Lists the coordinate reference systems in PROJ's database. For one thread at a time.
class CrsCatalogue {
public:
    CrsCatalogue();
    ~CrsCatalogue();
    CrsCatalogue(const CrsCatalogue&) = delete;
    CrsCatalogue& operator=(const CrsCatalogue&) = delete;

    /// The projected, geographic and Earth-centred systems: some thousands.
    std::vector<CrsEntry> list() const;
    /// The same result as the free function roughPlace(), but several times faster than going through parseCrs().
    std::optional<Geodetic> roughPlace(const CrsEntry& entry, const glm::dvec3& point) const;

private:
    std::unique_ptr<ProjContext> proj_;
};

}  // namespace geodrape::geo
