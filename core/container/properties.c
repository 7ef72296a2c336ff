/* Properties: keys and values in turn, each ended by a zero byte. */
#include "base/array.h"
#include "base/bytes.h"
#include "hyperline/hpk.h"

void hl_property_add(hl_bytes *properties, const char *key, const char *value)
{
    hl_put(properties, key, strlen(key) + 1);
    hl_put(properties, value, strlen(value) + 1);
}

/* Steps over one string. NULL if no whole one is left. */
static const char *next_string(const hl_bytes *properties, size_t *offset)
{
    if (*offset >= properties->size)
        return NULL;
    const char *start = (const char *)properties->data + *offset;
    const char *end = memchr(start, 0, properties->size - *offset);
    if (!end)
        return NULL;
    *offset += (size_t)(end - start) + 1;
    return start;
}

bool hl_property_next(const hl_bytes *properties, size_t *offset, const char **key, const char **value)
{
    *key = next_string(properties, offset);
    *value = next_string(properties, offset);
    return *key && *value;
}

const char *hl_property(const hl_bytes *properties, const char *key)
{
    const char *own = NULL, *value = NULL, *found = NULL;
    for (size_t offset = 0; hl_property_next(properties, &offset, &own, &value);)
        if (strcmp(own, key) == 0)
            found = value;
    return found;
}
