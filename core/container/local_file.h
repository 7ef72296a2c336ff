/* The storage of an .hpk file that is opened by its path. */
#ifndef HL_CONTAINER_LOCAL_FILE_H
#define HL_CONTAINER_LOCAL_FILE_H

#include "hyperline/hpk.h"

typedef struct hl_local_file hl_local_file;

/* The caller frees `local`, whatever the result. */
hl_status hl_local_file_open(const char *path, hl_hpk_access access, hl_local_file **local, hl_error *error);
void hl_local_file_free(hl_local_file *local);

hl_hpk_storage hl_local_source(hl_local_file *local);
hl_hpk_storage hl_local_sink(hl_local_file *local);
/* Of the source. */
uint64_t hl_local_size(const hl_local_file *local);

/* Puts the sink in the source's place, unless another program has written the file since it was opened. */
hl_status hl_local_file_publish(hl_local_file *local, const hl_work *work, hl_error *error);

#endif
