#include "pack/coder.h"

#include "base/array.h"

/* 32768 / (seen + 2.5): at first the odds are close to the counts so far, and later they forget slowly. */
#define RATE(seen) (65536 / (2 * (seen) + 5))
#define RATES4(n) RATE(n), RATE((n) + 1), RATE((n) + 2), RATE((n) + 3)
#define RATES16(n) RATES4(n), RATES4((n) + 4), RATES4((n) + 8), RATES4((n) + 12)
#define RATES64(n) RATES16(n), RATES16((n) + 16), RATES16((n) + 32), RATES16((n) + 48)
const uint16_t hl_learning_rate[HL_MEMORY + 1] = {RATES64(0), RATES64(64), RATES64(128), RATES64(192)};

hl_coder hl_encoder(hl_bytes *out)
{
    return (hl_coder){.high = UINT32_MAX, .out = out};
}

void hl_encoder_finish(hl_coder *coder)
{
    for (int shift = 24; shift >= 0; shift -= 8)
        hl_put_byte(coder->out, coder->low >> shift & 255);
}

hl_coder hl_decoder(hl_cursor in)
{
    uint32_t code = hl_swap_bytes32((uint32_t)hl_get_fixed(&in, 4));
    return (hl_coder){.high = UINT32_MAX, .code = code, .in = in};
}

void hl_coder_shift(hl_coder *coder)
{
    do {
        if (coder->out)
            hl_put_byte(coder->out, coder->high >> 24);
        else
            coder->code = coder->code << 8 | (uint32_t)hl_get_fixed(&coder->in, 1);
        coder->low <<= 8;
        coder->high = coder->high << 8 | 255;
    } while ((coder->low ^ coder->high) >> 24 == 0);
}

uint64_t hl_code_raw(hl_coder *coder, int count, uint64_t value)
{
    uint64_t result = 0;
    for (int i = count - 1; i >= 0; i--)
        result = 2 * result + hl_code_at(coder, 32768, value >> i & 1);
    return result;
}

uint32_t hl_code_number(hl_coder *coder, hl_number_odds *odds, uint32_t value)
{
    uint32_t shifted = value + 1;
    int length = 0;
    while (length < 31 && hl_code_bit(coder, &odds->longer[length], shifted >> (length + 1) != 0))
        length++;
    int modelled = HL_MIN(length, 2), raw = length - modelled;
    uint32_t top = (1U << modelled) + hl_code_tree(coder, odds->top[length], modelled, shifted >> raw);
    return (top << raw) + (uint32_t)hl_code_raw(coder, raw, shifted) - 1;
}
