// What the drivers that write a file share: it is published at close, unless the job that fed it has failed.
#pragma once

#include "common/gdal_compat.h"

namespace hyperline
{

class WritingDataset : public DatasetBase
{
  public:
    OGRErr StartTransaction(int force) override;
    OGRErr CommitTransaction() override;
    OGRErr RollbackTransaction() override;
    void SetStyleTable(OGRStyleTable *table) override;

    // Records a failure that the caller may overlook, and that would leave data out. Closing then fails.
    void spoil() { spoiled_ = true; }
    // A caller that writes on after a rollback has not given up.
    void resume() { abandoned_ = translated_ = false; }

  protected:
    // These throw on failure.
    virtual void markSavepoint() = 0;
    virtual void releaseSavepoint() {}
    virtual void returnToSavepoint() = 0;
    virtual void publish() = 0;

    bool finish() override;
    // Throws unless what has been written may be published now.
    void checkIsWhole() const;
    bool inTransaction() const { return inTransaction_; }

  private:
    bool inTransaction_ = false, committed_ = false, abandoned_ = false, spoiled_ = false;
    bool translated_ = false; // the style table has come since the last change
};

} // namespace hyperline
