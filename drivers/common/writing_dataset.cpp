#include "common/writing_dataset.h"

#include "common/failure.h"

namespace hyperline
{

OGRErr WritingDataset::StartTransaction(int)
{
    return attempt(GetDescription(), [&] {
        if (inTransaction_)
            throw Failure("a transaction is already open");
        markSavepoint();
        inTransaction_ = true;
        resume();
    });
}

OGRErr WritingDataset::CommitTransaction()
{
    return attempt(GetDescription(), [&] {
        if (!inTransaction_)
            throw Failure("no transaction is open");
        inTransaction_ = false;
        committed_ = true;
        releaseSavepoint();
    });
}

// GDAL's translator, which is behind ogr2ogr and every `gdal vector` command, commits as it goes. What it has
// committed must not pass for the whole once it gives up, whereas a script's commits stand after a rollback.
// GDAL tells a driver neither who is writing nor how the job went. But the translator hands over the source's
// style table once it has stopped copying, and only then ends its last transaction. `./run other-gdal` checks
// that a release still does so.
void WritingDataset::SetStyleTable(OGRStyleTable *table)
{
    GDALDataset::SetStyleTable(table);
    translated_ = true;
    // With -gt 0 or -lyr_transaction no rollback follows. An error is then the only sign.
    if (!inTransaction_ && CPLGetLastErrorType() == CE_Failure)
        abandoned_ = true;
}

OGRErr WritingDataset::RollbackTransaction()
{
    const bool failed = translated_ || (!committed_ && CPLGetLastErrorType() == CE_Failure);
    return attempt(GetDescription(), [&] {
        if (!inTransaction_)
            throw Failure("no transaction is open");
        inTransaction_ = false;
        abandoned_ = failed;
        returnToSavepoint();
    });
}

void WritingDataset::checkIsWhole() const
{
    if (abandoned_ || spoiled_)
        throw Failure("nothing was written, because the job failed partway");
}

bool WritingDataset::finish()
{
    return guarded(GetDescription(), [&] {
        // Warnings are shown, but must not be left as the last error: Fiona would raise it, and it would hide
        // an earlier failure from ogr2ogr.
        const CPLErrorStateBackuper earlier;
        checkIsWhole();
        if (inTransaction_)
            returnToSavepoint();
        publish();
    });
}

} // namespace hyperline
