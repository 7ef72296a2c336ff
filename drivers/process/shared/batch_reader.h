// Reads a source layer's features, and puts their geometries into the library's maps.
#pragma once

#include <functional>

#include "process/shared/feature_rows.h"
#include "process/shared/redrawing.h"

namespace hyperline
{

using Map = std::shared_ptr<hl_map>;

Map newMap();

// About the share of a whole layer's time that goes to reading it.
constexpr double readingShare = 0.1;
// And to handing its features out, if it is done in cells.
constexpr double writingShare = 0.15;

// Some features of a layer, or all of them.
struct Batch {
    // One geometry field of the features, as a run of a map's shapes.
    struct Geometries {
        // It goes once there is a result, unless the omitted features are wanted. Cells have none, since
        // their result has the source of those features.
        Map source;
        MapResult result;
        size_t first = 0;
    };

    // The key of the option that left a feature out, or null if any of it stays. `takenBy` gets the id of the
    // feature that took it in, if one did.
    const char *omission(size_t row, std::optional<GIntBig> &takenBy) const;

    FeatureRows features;
    std::vector<Geometries> fields;
    bool last = false;
};

// Every function throws on failure.
class BatchReader
{
  public:
    BatchReader(OGRLayer &source, Redrawing &redrawing, Reporter &reporter);

    // Runs the job on no features, which finds the faults in its options.
    void check();
    // Goes back to the start of the source, which need not give the fields that `ignored` marks.
    void restart(const std::vector<bool> &ignored);
    // Whether the source was told to leave a field out.
    bool skips(size_t field) const { return field < skipped_.size() && skipped_[field]; }

    Batch readSome();
    // Adds a batch of all the features. Their first geometry field becomes a layer of `map`. After each,
    // it passes on the share that is read, or 0 if that is not known.
    void readAll(const Map &map, std::vector<Batch> &batches, const std::function<void(double)> &afterEach);
    // Gives a result to the fields that have none yet. It may run on another thread, beside the reading.
    void redraw(Batch &batch, const hl_work &work) const;
    // Tells the user what was done, unless an earlier pass has.
    void reportOnce(bool endsBar = true);

    const Redrawing &redrawing() const { return redrawing_; }
    Reporter &reporter() const { return reporter_; }

  private:
    Batch beginBatch(const Map &map);
    // False at the end of the source.
    bool readInto(Batch &batch);
    double shareRead() const;

    OGRLayer &source_;
    Redrawing &redrawing_;
    Reporter &reporter_;
    std::vector<hl_ground> grounds_; // of each geometry field
    std::vector<bool> skipped_;
    std::vector<unsigned char> wkb_;
    GIntBig read_ = 0, expected_ = -1;
    bool reported_ = false, toldOfCurves_ = false;
};

} // namespace hyperline
