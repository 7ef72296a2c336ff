// A read-only layer whose features are worked out when they are first read. Filters apply to the result.
#pragma once

#include "common/geometry.h"
#include "common/reporter.h"
#include "common/source_watch.h"

namespace hyperline
{

class ProcessDataset;

class DerivedLayer : public LayerBase
{
  public:
    void ResetReading() override { rewound_ = true; }
    OGRFeature *GetNextFeature() override;
    GIntBig GetFeatureCount(int force) override;
    int TestCapability(const char *capability) HL_CONST_3_12 override;

    // Throws if the options do not suit the layer. False for a layer that the driver only passes through.
    virtual bool check() { return true; }
    // Waits for any work in the background, and discards it. It has to come before destruction.
    virtual void halt() {}

  protected:
    DerivedLayer(ProcessDataset &dataset, const char *name);

    // These throw on failure.
    virtual void rewind() = 0;
    // Null at the end.
    virtual Feature produce() = 0;

    // Checks a source that is itself one of these layers.
    static void checkSource(OGRLayer &source);

    void addField(const char *name, OGRFieldType type, OGRFieldSubType subtype = OFSTNone);
    void addGeometryField(OGRwkbGeometryType type, const OGRSpatialReference *crs);
    // Gives each geometry field its curve type, and has geometryOf() give circular arcs.
    void useCurves();
    Geometry geometryOf(const hl_shapes &shapes, size_t shape, int field = 0);

    std::string place_;
    Reporter reporter_;

  private:
    bool rewound_ = true, hasCurves_ = false;
    std::string failure_; // it is raised again until the layer is rewound
    Bytes wkb_;
};

} // namespace hyperline
