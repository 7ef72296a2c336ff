/* Runs a fuzzer's entry point on each file named, without libFuzzer. */
#include <stdio.h>

#include "fuzz.h"

int main(int count, char **names)
{
    static uint8_t buffer[1 << 20];
    for (int i = 1; i < count; i++) {
        FILE *file = fopen(names[i], "rb");
        expect(file != NULL);
        size_t size = fread(buffer, 1, sizeof buffer, file);
        fclose(file);
        /* A block of the exact size lets AddressSanitizer see a read past the end. */
        uint8_t *data = malloc(size + !size);
        expect(data != NULL);
        puts(names[i]);
        LLVMFuzzerTestOneInput(memcpy(data, buffer, size), size);
        free(data);
    }
    return count < 2;
}
