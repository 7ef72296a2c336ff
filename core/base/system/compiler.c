#include "base/system/compiler.h"

#if defined(_M_X64) && !defined(__GNUC__)
#include <windows.h>
#endif

bool hl_has_avx2(void)
{
#if !defined(HL_AVX2)
    return false;
#elif defined(__GNUC__)
    return __builtin_cpu_supports("avx2");
#else
    return IsProcessorFeaturePresent(PF_AVX2_INSTRUCTIONS_AVAILABLE);
#endif
}
