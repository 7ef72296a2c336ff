#pragma once

#include "common/layer_choices.h"
#include "common/option_review.h"
#include "common/output_file.h"
#include "common/reporter.h"
#include "common/temporary_files.h"
#include "common/writing_dataset.h"
#include "hpk/hpk_layer.h"

namespace hyperline
{

class HpkDataset final : public WritingDataset
{
  public:
    using Source = std::unique_ptr<VSILFILE, int (*)(VSILFILE *)>;

    // Creates the file if `source` is null, and else takes over that handle. Throws on failure.
    HpkDataset(const char *path, VSILFILE *source, GDALAccess access, Options options);
    ~HpkDataset() override { closeOnce(); }

    int GetLayerCount() HL_CONST_3_12 override { return static_cast<int>(layers_.size()); }
    HL_CONST_3_12 OGRLayer *GetLayer(int index) HL_CONST_3_12 override;
    int TestCapability(const char *capability) HL_CONST_3_12 override;
    OGRErr DeleteLayer(int index) override;
    bool AddFieldDomain(std::unique_ptr<OGRFieldDomain> &&domain, std::string &reason) override;

    // Must come before any change; throws if the file is read-only.
    void beginChange();
    // Makes what has been written so far the file. Throws on failure.
    void checkpoint();
    // Any call that may pack features goes through these, which know why one of them has failed.
    TemporaryFiles &temporaryFiles() { return temporaryFiles_; }

  protected:
    OGRLayer *createLayer(const char *name, const OGRGeomFieldDefn &geometry, CSLConstList list) override;
    void markSavepoint() override { hl_hpk_savepoint(file_.get()); }
    void releaseSavepoint() override { hl_hpk_release_savepoint(file_.get()); }
    void returnToSavepoint() override { temporaryFiles_.call(hl_hpk_rollback, file_.get()); }
    void publish() override;
    bool flush() override;

  private:
    void limitMemory(const char *limit);
    bool updateDescriptions();
    void beginOutput();
    void checkChoices() const;
    void checkFileIsUnchanged() const;

    Reporter reporter_;
    OptionReview review_{{hl_hpk_layer_option_table()}};
    Source source_;
    std::string version_; // of the file that this update started from
    bool changed_ = false;
    LayerChoices choices_; // of the last layer that was created
    std::string mapLayer_; // the first that was created with TOPOLOGY=MAP
    std::unique_ptr<OutputFile> output_;
    TemporaryFiles temporaryFiles_;
    std::unique_ptr<hl_hpk, void (*)(hl_hpk *)> file_;
    std::vector<std::unique_ptr<HpkLayer>> layers_;
};

} // namespace hyperline
