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
        abandoned_ = false;
    });
}

OGRErr WritingDataset::CommitTransaction()
{
    return attempt(GetDescription(), [&] {
        if (!inTransaction_)
            throw Failure("no transaction is open");
        inTransaction_ = false;
        releaseSavepoint();
    });
}

OGRErr WritingDataset::RollbackTransaction()
{
    // A rollback with an error pending is the only sign that ogr2ogr has given up. It may have committed many
    // features by then, and those must not pass for the whole.
    const bool failed = CPLGetLastErrorType() == CE_Failure;
    return attempt(GetDescription(), [&] {
        if (!inTransaction_)
            throw Failure("no transaction is open");
        inTransaction_ = false;
        abandoned_ = failed;
        returnToSavepoint();
    });
}

bool WritingDataset::finish()
{
    return guarded(GetDescription(), [&] {
        // Warnings are shown, but must not be left as the last error: Fiona would raise it, and it would hide
        // an earlier failure from ogr2ogr.
        const CPLErrorStateBackuper earlier;
        if (abandoned_ || spoiled_)
            throw Failure("nothing was written, because the job failed partway");
        if (inTransaction_)
            returnToSavepoint();
        publish();
    });
}

} // namespace hyperline
