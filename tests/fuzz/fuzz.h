#ifndef TESTS_FUZZ_H
#define TESTS_FUZZ_H

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "hyperline/base.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static inline void expect(bool condition)
{
    if (!condition)
        abort();
}

/* Whether a call succeeded. One that did not must have said why. */
static inline bool succeeded(hl_status status, const hl_error *error)
{
    expect(status == HL_OK || (error->status == status && error->message[0]));
    return status == HL_OK;
}

#endif
