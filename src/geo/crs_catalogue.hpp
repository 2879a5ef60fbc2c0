#pragma once

#include <memory>
#include <vector>

#include "geo/crs.hpp"

namespace geodrape {

struct CrsEntry {
    std::string code;
    std::string name;
    std::string areaName;
    GeoBox area;
    bool deprecated = false;
};

class ProjContext;

/// PROJ's database of coordinate systems. It serves one thread at a time.
class CrsCatalogue {
public:
    CrsCatalogue();
    ~CrsCatalogue();
    CrsCatalogue(const CrsCatalogue&) = delete;
    CrsCatalogue& operator=(const CrsCatalogue&) = delete;

    /// The projected, geographic and Earth-centred systems: some thousands.
    std::vector<CrsEntry> list() const;
    /// As the function of this name, but several times faster than by way of parseCrs().
    std::optional<Geodetic> roughPlace(const CrsEntry& entry, const glm::dvec3& point) const;

private:
    std::unique_ptr<ProjContext> proj_;
};

}  // namespace geodrape
