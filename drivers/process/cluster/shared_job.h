// The tasks of hyperline.cluster, which calls these functions by name. They are no public interface.
//
// Each takes a GENERALIZE dataset and the number of one of its layers, and stands for the job on that layer's
// map. `folder` has the job's files, and is the same in all calls on a dataset and map. A failure is a GDAL
// error, after which the dataset can only be closed.
#pragma once

#include <gdal.h>
#include <hyperline/cells.h>

#include "common/system.h"

struct HyperlineLayerFacts {
    int job;                // the first layer of its map
    bool isDivisible;       // several tasks can read it, each with some of these ids
    int64_t firstId, endId; // the end is one past the last
    size_t maxMemory;
    bool hasGeometry;
    char obstacle[128]; // what keeps its map from being done in cells, or nothing
};

struct HyperlineTaken {
    size_t batches;
    bool idsAscend;
};

HL_PLUGIN_EXPORT void HyperlineDescribeLayer(GDALDatasetH dataset, int layer, HyperlineLayerFacts *facts);

// Takes some ids of a divisible layer in as one batch.
HL_PLUGIN_EXPORT void HyperlineTakeIds(GDALDatasetH dataset, int layer, const char *folder, size_t batch,
                                       int64_t firstId, int64_t endId);
// Takes all of a layer in, as batches from that one on.
HL_PLUGIN_EXPORT void HyperlineTakeLayer(GDALDatasetH dataset, int layer, const char *folder, size_t batch,
                                         HyperlineTaken *taken);

// Plans the step after `step`. The job's notes come with the last plan.
HL_PLUGIN_EXPORT void HyperlinePlanStep(GDALDatasetH dataset, int layer, const char *folder, size_t batches,
                                        size_t step, hl_cell_step *next);
HL_PLUGIN_EXPORT void HyperlineRunTask(GDALDatasetH dataset, int layer, const char *folder, size_t step,
                                       size_t task);

// Has the layer give these of its batches, from the job's last step.
HL_PLUGIN_EXPORT void HyperlineShowResult(GDALDatasetH dataset, int layer, const char *folder, size_t step,
                                          size_t firstBatch, size_t endBatch);
// Hides the other layers, or none for -1. No other call may come while some are hidden.
HL_PLUGIN_EXPORT void HyperlineShowOnly(GDALDatasetH dataset, int layer);
