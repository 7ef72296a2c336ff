// Reads a part of a source layer without going through what comes before it, where its format allows that.
#pragma once

#include <optional>

#include "common/forwarding_layer.h"

namespace hyperline
{

struct IdRange {
    GIntBig first, end;
};

// The ids of a layer that can be read in parts, and gives its features in the order of their ids.
std::optional<IdRange> idsOfDivisible(GDALDataset &source, OGRLayer &layer);

// The features of such a layer that have some of those ids.
class IdRangeLayer final : public ForwardingLayer
{
  public:
    IdRangeLayer(GDALDataset &source, OGRLayer &layer, IdRange ids);
    ~IdRangeLayer() override;

    void ResetReading() override;
    OGRFeature *GetNextFeature() override;

  private:
    enum class Way { filter, seek, eachById };
    static std::optional<Way> wayToRead(GDALDataset &source, OGRLayer &layer);
    friend std::optional<IdRange> idsOfDivisible(GDALDataset &source, OGRLayer &layer);

    const Way way_;
    const IdRange ids_;
    GIntBig next_;
};

} // namespace hyperline
