// A source layer with new geometry. Attributes, ids and styles pass through.
#pragma once

#include <unordered_map>

#include "process/shared/batch_stream.h"
#include "process/shared/cell_job.h"
#include "process/shared/derived_layer.h"

namespace hyperline
{

class RedrawnLayer final : public DerivedLayer
{
  public:
    RedrawnLayer(ProcessDataset &dataset, OGRLayer &source, std::unique_ptr<Redrawing> redrawing);

    const char *GetFIDColumn() HL_CONST_3_12 override { return source_.GetFIDColumn(); }
    OGRFeature *GetFeature(GIntBig id) override;
    GIntBig GetFeatureCount(int force) override;
    int TestCapability(const char *capability) HL_CONST_3_12 override;
    OGRErr SetIgnoredFields(HL_NAMES_3_9 names) override;
    HL_LIST_3_13 GetMetadata(const char *domain) override;
    const char *GetMetadataItem(const char *name, const char *domain) override;
    bool check() override;
    void halt() override { stream_.halt(); }

    // Has the first geometry fields of those of a dataset's layers that have TOPOLOGY=MAP redrawn together.
    static void formMap(ProcessDataset &dataset);

    // The rest is for a job that several processes share. Each function throws on failure.
    const std::vector<RedrawnLayer *> &map() const { return map_; }
    OGRLayer &source() const { return source_; }
    Redrawing &redrawing() const { return *redrawing_; }
    const Redrawing::Plan &plan() const { return redrawing_->plan(); }
    // Begins this layer in a map.
    void addTo(hl_map &map) const;
    // What keeps its job from running in cells, or nothing.
    std::string obstacleToCells() const;
    std::shared_ptr<CellJob> &sharedJob() { return sharedJob_; }
    void reportOnce() { reader_.reportOnce(); }
    // Gives this result from now on.
    void show(CellResult result);

  private:
    // One layer's rules can change the borders that it shares with another.
    bool mayOmit() const;
    std::optional<hl_length> reach() const;

    void defineFields();
    void restatePackedTolerance();
    bool knownExtent(int field, OGREnvelope &extent) override;

    void restart();
    void loadMap();
    void rewind() override;
    Feature produce() override;
    // Null for a row that is not part of the layer.
    Feature assemble(size_t row);

    OGRLayer &source_;
    const std::unique_ptr<Redrawing> redrawing_;
    const bool whole_; // or else it streams
    BatchReader reader_;
    BatchStream stream_;
    Reporter mapReporter_;
    std::vector<RedrawnLayer *> map_; // the layers that are redrawn together, with this one among them

    std::shared_ptr<CellJob> sharedJob_;
    std::optional<CellResult> fromCells_;
    Batch batch_;
    size_t next_ = 0;
    std::unordered_map<GIntBig, size_t> rows_; // by id, once GetFeature has needed them
    bool described_ = false, readsAllFields_ = false;
};

} // namespace hyperline
