// What GENERALIZE or SMOOTH does to one layer. RedrawnLayer does the reading and the handing out.
#pragma once

#include <hyperline/cells.h>
#include <hyperline/map.h>
#include <hyperline/topology.h>

#include <optional>

#include "common/geometry.h"
#include "common/reporter.h"

namespace hyperline
{

using MapResult = std::shared_ptr<hl_map_result>;

// Every function throws on failure.
class Redrawing
{
  public:
    // What is known before any feature is read.
    struct Plan {
        bool needsWholeLayer = false; // or else it can be done in batches
        bool joinsMap = false;
        int threads = 0;
        bool mayOmit = false;     // some features may be left out
        bool mayJoin = false;     // a line or polygon may come to have several parts
        bool changesType = false; // a polygon may become a line
        bool drawsArcs = false;
        bool listsOmitted = false;
        bool findsMetadata = false;
        std::optional<hl_length> reach;  // how far the result may lie from the source, where that is bounded
        std::vector<std::string> fields; // those that describe() reads
        size_t maxMemory = SIZE_MAX;     // a whole layer whose job would take more is done in cells
        const hl_cell_job *jobInCells = nullptr;
        // What a map's last shape adds to the job's memory, beyond what hl_map_job_memory counts.
        double (*addedMemory)(const hl_map *) = nullptr;
    };

    Redrawing() = default;
    Redrawing(const Redrawing &) = delete;
    Redrawing &operator=(const Redrawing &) = delete;
    virtual ~Redrawing() = default;

    const Plan &plan() const { return plan_; }

    // Begins the layer in a map.
    virtual void addLayer(hl_map &map, const char *name, const hl_ground &ground) = 0;
    // How far the chords that replace a circular arc may be from it, in coordinate units; 0 for the default.
    virtual double arcTolerance(const OGRFeature &feature, const hl_ground &ground) const = 0;
    // Gives the feature's shape what it has of its own.
    virtual void describe(const OGRFeature &feature, hl_map &map, size_t shape) const = 0;
    // This may run on another thread. The map may hold other layers of the same driver.
    virtual MapResult run(const hl_map &map, const hl_work &work) const = 0;
    // What keeps the job on this map from running in cells, or nothing.
    virtual std::string obstacleToCells(const hl_map &) const { return ""; }

    // The counts add up from one run to the next.
    virtual void resetCounts() = 0;
    virtual void report(Reporter &reporter) const = 0;
    // Where the plan finds metadata: the items, once the layer has been redrawn.
    virtual CPLStringList metadata() const { return {}; }

  protected:
    void planTopology(bool topology, hl_scope scope)
    {
        plan_.needsWholeLayer |= topology && scope != HL_SCOPE_SELF;
        plan_.joinsMap = topology && scope == HL_SCOPE_MAP;
    }

    Plan plan_;
};

} // namespace hyperline
