// A layer of a DXF drawing, with its circular arcs true. GDAL's reader gives only chords.
#pragma once

#include "common/forwarding_layer.h"

namespace hyperline
{

// Has GDAL's DXF reader make very short chords on this thread, while it lives.
class FineChords
{
  public:
    FineChords();

  private:
    CPLConfigOptionSetter step_;
};

class DxfLayer final : public ForwardingLayer
{
  public:
    DxfLayer(GDALDataset &drawing, OGRLayer &layer) : ForwardingLayer(drawing, layer) {}

    OGRFeature *GetNextFeature() override;
};

} // namespace hyperline
