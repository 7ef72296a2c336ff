/* What each compiler spells in its own way. */
#ifndef HL_BASE_SYSTEM_COMPILER_H
#define HL_BASE_SYSTEM_COMPILER_H

#include <stdbool.h>

/* HL_PRINTF has a function's arguments checked against its format, which is parameter `format_at`. MinGW's
 * own printf is the standard one, and Windows' is not. */
#if defined(__MINGW32__) && !defined(__clang__)
#define HL_PRINTF(format_at) __attribute__((format(gnu_printf, format_at, (format_at) + 1)))
#elif defined(__GNUC__)
#define HL_PRINTF(format_at) __attribute__((format(printf, format_at, (format_at) + 1)))
#else
#define HL_PRINTF(format_at)
#endif

/* HL_PREFETCH starts to load memory that will soon be needed. Any address will do. */
#ifdef __GNUC__
#define HL_PREFETCH(address) __builtin_prefetch(address)
#define HL_ALWAYS_INLINE static inline __attribute__((always_inline))
#define HL_RARELY(condition) __builtin_expect(condition, 0)
#else
#define HL_PREFETCH(address) ((void)(address))
#define HL_ALWAYS_INLINE static __forceinline
#define HL_RARELY(condition) (condition)
#endif

/* Where HL_AVX2 is defined, a function that is marked with it may use AVX2. Call it only if hl_has_avx2. */
#if defined(__x86_64__) && defined(__GNUC__)
#define HL_AVX2 __attribute__((target("avx2")))
#elif defined(_M_X64)
#define HL_AVX2
#endif
bool hl_has_avx2(void);

/* Defined where the processor has SSE2, as every x86-64 one does. */
#if defined(__x86_64__) || defined(_M_X64)
#define HL_SSE2
#endif

/* Defined where the processor has NEON, as every arm64 one does. */
#if defined(__aarch64__) || defined(_M_ARM64)
#define HL_NEON
#endif

/* Has a function compiled both with and without AVX2, where the system's loader can choose between the two.
 */
#if defined(__x86_64__) && defined(__gnu_linux__)
#define HL_VECTORIZED __attribute__((target_clones("avx2", "default")))
#else
#define HL_VECTORIZED
#endif

#endif
