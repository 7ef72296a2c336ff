/* Two Bloom filters, in which a hash has three bits of one word. The loops are short and have no branch that
 * depends on memory, so a processor waits for many words at once. */
#include "base/sieve.h"

#include "base/hash_table.h"

typedef struct {
    uint32_t met, met_again;
} sieve_word;

enum { HASHES_PER_WORD = 4 };

static uint32_t bits_of(uint32_t hash)
{
    uint64_t mixed = hl_hash_number(hash);
    return 1U << (mixed & 31) | 1U << (mixed >> 5 & 31) | 1U << (mixed >> 10 & 31);
}

bool hl_sift_hashes(uint32_t *hashes, size_t count, size_t *repeated)
{
    uint64_t word_count = count / HASHES_PER_WORD + 1;
    sieve_word *words = HL_NEW(sieve_word, (size_t)word_count);
    if (!words)
        return false;
    size_t newly_met_again = 0;
    for (size_t i = 0; i < count; i++) {
        sieve_word *word = &words[hashes[i] * word_count >> 32];
        uint32_t bits = bits_of(hashes[i]), again = (word->met & bits) == bits ? bits : 0;
        newly_met_again += (again & ~word->met_again) != 0;
        word->met_again |= again;
        word->met |= bits;
    }
    for (size_t i = 0; i < count; i++) {
        uint32_t bits = bits_of(hashes[i]);
        hashes[i] = (words[hashes[i] * word_count >> 32].met_again & bits) == bits ? hashes[i] : 0;
    }
    free(words);
    *repeated = newly_met_again;
    return true;
}
