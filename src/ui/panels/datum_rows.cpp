#include "ui/panels/datum_rows.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "geo/layer_crs.hpp"
#include "ui/number_text.hpp"
#include "ui/theme.hpp"
#include "ui/widgets.hpp"

namespace geodrape::ui {
namespace {

/// Layers with the same CRS and datum shift, such as the tiles of one survey. They share one entry.
struct DatumGroup {
    std::string firstName;
    size_t count = 0;
    std::shared_ptr<const geo::LayerCrs> crs;
};

std::vector<DatumGroup> groupByShift(const std::vector<scene::SiteLayer>& layers) {
    std::vector<DatumGroup> groups;
    for (const scene::SiteLayer& layer : layers) {
        std::vector<size_t> joined;
        for (const auto& crs : layer.crs) {
            auto group = std::ranges::find_if(groups, [&](const DatumGroup& each) {
                return each.crs->own.crs.label() == crs->own.crs.label() && each.crs->shift.notes == crs->shift.notes;
            });
            if (group == groups.end()) group = groups.insert(groups.end(), {layer.name, 0, crs});
            const auto index = static_cast<size_t>(group - groups.begin());
            if (std::ranges::count(joined, index) == 0) ++group->count;
            joined.push_back(index);
        }
    }
    return groups;
}

void showDatumShift(const geo::LayerCrs& crs, bool feet) {
    const geo::DatumShift& shift = crs.shift;
    factRow("System", crs.own.crs.label());
    tooltip(crs.own.crs.name);
    if (crs.onWgs84) return wrappedText("It is in WGS84, and needs no datum shift.", colours::muted);
    factRow("Rated accuracy", shift.accuracyM ? formatLength(*shift.accuracyM, feet) : "unknown");
    for (const std::string& note : shift.notes) wrappedText(note, colours::muted);
}

}  // namespace

void showSiteDatum(const scene::Scene& scene, const scene::SiteAligner& aligner) {
    if (!scene.site) return;
    heading("Site datum");
    wrappedText(fmt::format("The site is in {}.", scene.site->crs.name));
    for (const DatumGroup& group : groupByShift(aligner.layers())) {
        ImGui::Spacing();
        wrappedText(group.count == 1 ? group.firstName
                                     : fmt::format("{} and {} more", group.firstName, group.count - 1));
        ImGui::Indent();
        ImGui::PushID(group.crs.get());
        showDatumShift(*group.crs, scene.settings.window.feet);
        ImGui::PopID();
        ImGui::Unindent();
    }
}

}  // namespace geodrape::ui
