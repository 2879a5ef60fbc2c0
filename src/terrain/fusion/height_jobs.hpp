#pragma once

#include <any>
#include <functional>
#include <span>

#include "terrain/terrain.hpp"
#include "tiles/map_sources.hpp"

namespace geodrape {

class HeightReader;

/// Runs on a worker, as often as it takes. It should return soon once HeightReader::mustWait().
using HeightWork = std::function<std::any(HeightReader&)>;

/// A piece of work that needs heights. Dropping it cancels it.
class HeightJob {
public:
    explicit HeightJob(HeightWork work);

    /// What the work gave. While a source fails, it is made without that, and comes again when the tiles do.
    /// It has no value if the work threw.
    std::optional<std::any> take();
    /// Whether nothing more will come of it.
    bool isOver() const;

private:
    friend class HeightJobs;
    struct State;
    std::shared_ptr<State> state_;
};

struct HeightStatus {
    /// False once waiting would bring nothing soon.
    bool busy = false;
    /// Sentences with a source's name and the cause.
    std::vector<std::string> problems;
    size_t tileBytes = 0;
};

/// Tries jobs, fetches the tiles that they lacked, and tries them again. One thread drives it, and it never blocks.
class HeightJobs {
public:
    explicit HeightJobs(FeedContext context);
    ~HeightJobs();
    HeightJobs(const HeightJobs&) = delete;
    HeightJobs& operator=(const HeightJobs&) = delete;

    /// Jobs that have begun under another terrain must not be passed again. Sources that stay keep their tiles.
    void setTerrain(const Terrain& terrain);
    const Terrain& terrain() const { return terrain_; }
    /// Takes the jobs a step further, the first ones first. Call it again after each wake.
    HeightStatus advance(std::span<HeightJob* const> jobs, size_t maxTileBytes);

private:
    struct Feed;

    void pickUpTiles();
    /// Whether it is worth another try. It holds on to those of its tiles that have come.
    bool isDue(HeightJob::State& job) const;
    void start(const std::shared_ptr<HeightJob::State>& job);

    FeedContext context_;
    Terrain terrain_;
    /// One for each input.
    std::vector<std::shared_ptr<Feed>> feeds_;
    struct Bell;
    std::shared_ptr<Bell> bell_;
};

}  // namespace geodrape
