/* An adaptive binary range coder. One set of calls both encodes and decodes: each takes the value to write,
 * and returns the value written or read, so the two directions cannot drift apart. */
#ifndef HL_PACK_CODER_H
#define HL_PACK_CODER_H

#include "base/bytes.h"

/* The odds of one decision. All zeros means even odds and no history. */
typedef struct {
    int16_t lean;  /* the probability of a 1, in 65536ths, less a half */
    uint16_t seen; /* learning slows as this grows */
} hl_odds;

typedef struct {
    uint32_t low, high, code;
    hl_bytes *out; /* NULL when decoding */
    hl_cursor in;
} hl_coder;

hl_coder hl_encoder(hl_bytes *out);
void hl_encoder_finish(hl_coder *coder);
/* Reading too far sets in.failed. */
hl_coder hl_decoder(hl_cursor in);

void hl_coder_shift(hl_coder *coder);

static inline bool hl_code_at(hl_coder *coder, uint32_t probability, bool bit)
{
    uint32_t middle = coder->low + (uint32_t)((uint64_t)(coder->high - coder->low) * probability >> 16);
    if (!coder->out)
        bit = coder->code <= middle;
    coder->high = bit ? middle : coder->high;
    coder->low = bit ? coder->low : middle + 1;
    if ((coder->low ^ coder->high) >> 24 == 0)
        hl_coder_shift(coder);
    return bit;
}

enum { HL_MEMORY = 255 };
extern const uint16_t hl_learning_rate[HL_MEMORY + 1];

static inline bool hl_code_bit(hl_coder *coder, hl_odds *odds, bool bit)
{
    bit = hl_code_at(coder, (uint32_t)(odds->lean + 32768), bit);
    int32_t target = bit ? 32704 : -32704;
    odds->lean = (int16_t)(odds->lean + (target - odds->lean) * hl_learning_rate[odds->seen] / 32768);
    if (odds->seen < HL_MEMORY)
        odds->seen++;
    return bit;
}

/* `count` bits at even odds, the highest first. */
uint64_t hl_code_raw(hl_coder *coder, int count, uint64_t value);

/* `count` bits, the highest first, each with odds picked by the bits before it. `odds` has 2^count entries.
 */
static inline unsigned hl_code_tree(hl_coder *coder, hl_odds *odds, int count, unsigned value)
{
    unsigned node = 1;
    for (int i = count - 1; i >= 0; i--)
        node = 2 * node + hl_code_bit(coder, &odds[node], value >> i & 1);
    return node - (1U << count);
}

/* A number below 2^32 - 1 that is likely to be small: the bit length of value + 1 in unary, then its other
 * bits. */
typedef struct {
    hl_odds longer[32], top[32][4];
} hl_number_odds;

uint32_t hl_code_number(hl_coder *coder, hl_number_odds *odds, uint32_t value);

#endif
