#include "vectors/labels/label_finder.hpp"

#include <algorithm>
#include <glm/geometric.hpp>
#include <map>

#include "vectors/render_tile.hpp"

namespace geodrape::vectors {
namespace {

constexpr size_t maxLabelsPerTile = 160;
/// In render tile widths.
constexpr double labelPixel = 1 / maxRenderTilePx;
constexpr double anchorSpacing = 110 * labelPixel;
constexpr double smallestArea = 40 * labelPixel;
constexpr size_t lineLength = 16;
constexpr size_t longestSign = 12;
/// Lines beyond this count are ignored: they would give far more labels than a render tile keeps.
constexpr size_t maxLabelledLines = 4000;

struct LabelCandidate {
    uint16_t labelClass;
    std::string_view text;
    double rank;
    glm::dvec2 anchor;
    /// An index into the finder's lines, for text that follows a line.
    std::optional<size_t> line;
    double along = 0;
    bool hasDot = false;
    /// Labels with the same text are kept apart only if this is equal too.
    uint64_t owner = 0;
};

glm::dvec2 pointAlong(const Path& path, double along) {
    const auto to = std::ranges::lower_bound(path.begin() + 1, path.end() - 1, along, {}, [](auto at) { return at.z; });
    return glm::mix(to[-1], *to, std::clamp((along - to[-1].z) / std::max(to->z - to[-1].z, 1e-30), 0.0, 1.0));
}

/// A point inside an area: the middle of the widest span on the horizontal line through its largest ring's centre.
std::optional<glm::dvec2> pointInside(const formats::FeatureTable& table, size_t feature) {
    const auto parts = table.parts(feature);
    const auto largest = std::ranges::max_element(parts, {}, [&](const formats::FeatureTable::Part& part) {
        return std::abs(formats::twiceSignedArea(table.points(part)));
    });
    const double y = Rect::around(table.points(*largest)).centre().y;
    std::vector<double> xs;
    for (auto part = largest; part == largest || (part != parts.end() && part->isHole); ++part) {
        addCrossings(table.points(*part), y, xs);
    }
    std::ranges::sort(xs);
    size_t widest = 0;
    for (size_t i = 2; i + 1 < xs.size(); i += 2) {
        if (xs[i + 1] - xs[i] > xs[widest + 1] - xs[widest]) widest = i;
    }
    return xs.size() < 2 ? std::nullopt : std::optional(glm::dvec2((xs[widest] + xs[widest + 1]) / 2, y));
}

class LabelFinder {
public:
    LabelFinder(const LabelSearch& search, Typesetter& typesetter) : search_(search), typesetter_(typesetter) {}

    std::vector<std::shared_ptr<const Label>> find() {
        for (const FeatureSet::Found& found : search_.found) consider(found);
        for (auto& [name, pieces] : streets_) {
            for (const Ring& line : joinLines(std::move(pieces))) addAlong(name.first, name.second, line);
        }
        const auto last = candidates_.begin() + static_cast<ptrdiff_t>(std::min(candidates_.size(), maxLabelsPerTile));
        // The hash spreads the choice among equal ranks, and makes the same choice at every zoom.
        std::ranges::partial_sort(candidates_, last, {}, [](const LabelCandidate& candidate) {
            return std::tuple(candidate.labelClass, candidate.rank, std::hash<std::string_view>()(candidate.text),
                              candidate.along);
        });
        std::vector<std::shared_ptr<const Label>> labels;
        for (auto candidate = candidates_.begin(); candidate != last; ++candidate) {
            if (std::optional<Label> label = toLabel(*candidate))
                labels.push_back(std::make_shared<Label>(std::move(*label)));
        }
        return labels;
    }

private:
    void addCandidate(const LabelCandidate& candidate) {
        if (Rect::unit().owns(candidate.anchor)) candidates_.push_back(candidate);
    }

    /// Whether the fonts cover the text. If not, the name's Latin form is used.
    bool canShow(std::string_view text) const {
        // The lead bytes from here on start the scripts beyond Latin, Greek and Cyrillic.
        const bool isPlain = std::ranges::none_of(text, [](char byte) { return static_cast<uint8_t>(byte) >= 0xD4; });
        return isPlain || typesetter_.hasGlyphsFor(text);
    }

    void consider(const FeatureSet::Found& found) {
        const auto [bounds, tableIndex, feature] = *found.entry;
        const std::optional<uint16_t> index = search_.classifiers[tableIndex].labelClassOf(feature);
        if (!index || search_.distanceM >= search_.style.labels[*index].visibleRange.withinM) return;
        const formats::FeatureTable& table = search_.features.tables()[tableIndex];
        const AttributeLookup& names =
            names_.try_emplace({tableIndex, *index}, table, search_.style.labels[*index].textKeys).first->second;
        const std::string_view text = names.firstText(feature, [this](std::string_view one) { return canShow(one); });
        if (text.empty()) return;
        const double rank = search_.classifiers[tableIndex].rankOf(feature);
        const double size = bounds.longerSide() * found.toRenderTile.scale;
        // The shapes of one collection share their values, and so one label.
        const uint64_t owner = search_.isFile ? uint64_t{tableIndex + 1} << 32U | table.tags(feature)[0].value : 0;
        if (table.shape(feature) == formats::Shape::Area) {
            if (size < smallestArea) return;
            if (const auto inside = pointInside(table, feature))
                addCandidate({*index, text, rank - size, found.toRenderTile(*inside), std::nullopt, 0, false, owner});
            return;
        }
        for (const formats::FeatureTable::Part& part : table.parts(feature)) {
            if (table.shape(feature) == formats::Shape::Point) {
                const bool hasDot = search_.classifiers[tableIndex].classOf(feature).has_value();
                for (const glm::dvec2& point : table.points(part))
                    addCandidate({*index, text, rank, found.toRenderTile(point), std::nullopt, 0, hasDot, owner});
            } else if (size > labelPixel && ++lineCount_ <= maxLabelledLines) {
                streets_[{*index, text}].push_back(found.toRenderTile(table.points(part)));
            }
        }
    }

    /// From the middle of the line outwards, so that a street's best place for its name is tried first.
    void addAlong(uint16_t labelClass, std::string_view text, const Ring& line) {
        const bool isSign = search_.style.labels[labelClass].isSign;
        for (Path& path : clipLine(line, Rect::unit(1))) {
            // Small wiggles would make the letters dance.
            simplify(path, 1.5 * labelPixel);
            const double length = path.back().z - path.front().z;
            if (length < 30 * labelPixel) continue;
            const double spacing = anchorSpacing * (isSign ? 3 : 1);
            const int steps = std::min(static_cast<int>(length / 2 / spacing), 100);
            for (int step = -steps; step <= steps; ++step) {
                const double along = path.front().z + length / 2 + step * spacing;
                addCandidate({labelClass, text, std::abs(step) - std::min(length, 0.9), pointAlong(path, along),
                              isSign ? std::nullopt : std::optional(lines_.size()), along});
            }
            lines_.push_back(std::move(path));
        }
    }

    std::optional<Label> toLabel(const LabelCandidate& candidate) const {
        const LabelClass& style = search_.style.labels[candidate.labelClass];
        const std::string_view text =
            style.isSign ? candidate.text.substr(0, candidate.text.find(';')) : candidate.text;
        if (style.isSign && text.size() > longestSign) return std::nullopt;
        const Rect square = squareOf(search_.renderTile);
        const double side = square.size().x;
        Label label{
            candidate.labelClass, static_cast<float>(candidate.rank),
            std::hash<std::string_view>()(text) ^ candidate.owner,
            typesetter_.shape(text, {candidate.line || style.isSign ? 0 : lineLength, style.inCapitals, style.isBold})};
        if (label.text.glyphs.empty()) return std::nullopt;
        label.anchor = square.min + candidate.anchor * side;
        label.hasDot = candidate.hasDot;
        if (style.isSign) label.picture = typesetter_.plate(label.text.sizeEm.x);
        if (!style.isSign && style.icon != 0 && !candidate.line) label.picture = typesetter_.icon(style.icon);
        if (!candidate.line) return label;

        const Path& line = lines_[*candidate.line];
        const double halfText = label.text.sizeEm.x * style.size.at(search_.distanceM) * labelPixel / 2;
        if (std::min(candidate.along - line.front().z, line.back().z - candidate.along) < halfText * 0.8)
            return std::nullopt;
        // More than the text needs, since the line may be seen smaller, and foreshortened.
        const double reach = 6 * halfText;
        const auto add = [&](const glm::dvec2& at) { label.path.emplace_back((at - candidate.anchor) * side); };
        const auto addBetween = [&](double from, double to) {
            for (const glm::dvec3& point : line) {
                if (point.z > from + labelPixel && point.z < to - labelPixel) add(point);
            }
            add(pointAlong(line, to));
        };
        // Points at the text's ends let it follow the relief.
        const auto stop = [&](double offset) {
            return std::clamp(candidate.along + offset, line.front().z, line.back().z);
        };
        add(pointAlong(line, stop(-reach)));
        addBetween(stop(-reach), stop(-halfText));
        addBetween(stop(-halfText), candidate.along);
        label.anchorIndex = label.path.size() - 1;
        addBetween(candidate.along, stop(halfText));
        addBetween(stop(halfText), stop(reach));
        return label;
    }

    const LabelSearch& search_;
    Typesetter& typesetter_;
    std::map<std::pair<uint32_t, uint16_t>, AttributeLookup> names_;
    std::map<std::pair<uint16_t, std::string_view>, std::vector<Ring>> streets_;
    size_t lineCount_ = 0;
    std::vector<Path> lines_;
    std::vector<LabelCandidate> candidates_;
};

}  // namespace

std::vector<Ring> joinLines(std::vector<Ring> lines) {
    std::multimap<std::pair<double, double>, size_t> ends;
    for (size_t i = 0; i < lines.size(); ++i) {
        for (const glm::dvec2& end : {lines[i].front(), lines[i].back()}) ends.insert({{end.x, end.y}, i});
    }
    // Takes the line that goes on from the end of this one without turning back.
    const auto extend = [&](Ring& line) {
        const auto [first, last] = ends.equal_range({line.back().x, line.back().y});
        for (auto end = first; end != last; ++end) {
            Ring& next = lines[end->second];
            if (next.empty()) continue;
            if (next.front() != line.back()) std::ranges::reverse(next);
            if (glm::dot(line.back() - line.end()[-2], next[1] - next[0]) <= 0) continue;
            line.insert(line.end(), next.begin() + 1, next.end());
            next.clear();
            return true;
        }
        return false;
    };
    std::vector<Ring> joined;
    for (Ring& piece : lines) {
        if (piece.empty()) continue;
        Ring& line = joined.emplace_back(std::exchange(piece, {}));
        for (int end = 0; end < 2; ++end) {
            while (extend(line)) continue;
            std::ranges::reverse(line);
        }
    }
    return joined;
}

std::vector<std::shared_ptr<const Label>> findLabels(const LabelSearch& search, Typesetter& typesetter) {
    return LabelFinder(search, typesetter).find();
}

}  // namespace geodrape::vectors
