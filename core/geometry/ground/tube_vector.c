/* hl_tube_covers_plain on several elements at a time, with the same operations in the same order. */
#include "geometry/ground/tube.h"

#if defined(HL_AVX2)
#include <immintrin.h>

HL_AVX2 static inline __m256d dot(__m256d ax, __m256d ay, __m256d bx, __m256d by)
{
    return _mm256_add_pd(_mm256_mul_pd(ax, bx), _mm256_mul_pd(ay, by));
}

HL_AVX2 static bool covers(const hl_tube *tube, hl_point a, hl_point b, size_t first, size_t end)
{
    hl_point ab = hl_sub(b, a);
    double length2 = hl_dot(ab, ab), inverse = length2 > 1e-300 ? 1 / length2 : 0;
    __m256d ab_x = _mm256_set1_pd(ab.x), ab_y = _mm256_set1_pd(ab.y);
    for (size_t i = first; i < end; i += 4) {
        __m256d x = _mm256_sub_pd(_mm256_loadu_pd(tube->x + i), _mm256_set1_pd(a.x));
        __m256d y = _mm256_sub_pd(_mm256_loadu_pd(tube->y + i), _mm256_set1_pd(a.y));
        __m256d t = _mm256_mul_pd(dot(x, y, ab_x, ab_y), _mm256_set1_pd(inverse));
        t = _mm256_min_pd(_mm256_max_pd(t, _mm256_setzero_pd()), _mm256_set1_pd(1));
        x = _mm256_sub_pd(x, _mm256_mul_pd(t, ab_x));
        y = _mm256_sub_pd(y, _mm256_mul_pd(t, ab_y));
        __m256d radius = _mm256_loadu_pd(tube->radius + i);
        int outside =
            _mm256_movemask_pd(_mm256_cmp_pd(dot(x, y, x, y), _mm256_mul_pd(radius, radius), _CMP_GT_OQ));
        if (outside)
            return i + (size_t)hl_lowest_bit((unsigned)outside) >= end;
    }
    return true;
}

hl_tube_test hl_tube_covers_vector(void)
{
    return hl_has_avx2() ? covers : NULL;
}

#elif defined(HL_NEON)
#include <arm_neon.h>

static inline float64x2_t dot(float64x2_t ax, float64x2_t ay, float64x2_t bx, float64x2_t by)
{
    return vaddq_f64(vmulq_f64(ax, bx), vmulq_f64(ay, by));
}

static bool covers(const hl_tube *tube, hl_point a, hl_point b, size_t first, size_t end)
{
    hl_point ab = hl_sub(b, a);
    double length2 = hl_dot(ab, ab), inverse = length2 > 1e-300 ? 1 / length2 : 0;
    float64x2_t ab_x = vdupq_n_f64(ab.x), ab_y = vdupq_n_f64(ab.y);
    for (size_t i = first; i < end; i += 2) {
        float64x2_t x = vsubq_f64(vld1q_f64(tube->x + i), vdupq_n_f64(a.x));
        float64x2_t y = vsubq_f64(vld1q_f64(tube->y + i), vdupq_n_f64(a.y));
        float64x2_t t = vmulq_n_f64(dot(x, y, ab_x, ab_y), inverse);
        /* Of a NaN and a number, vmaxnmq_f64 takes the number, as the plain clamp does. */
        t = vminq_f64(vmaxnmq_f64(t, vdupq_n_f64(0)), vdupq_n_f64(1));
        x = vsubq_f64(x, vmulq_f64(t, ab_x));
        y = vsubq_f64(y, vmulq_f64(t, ab_y));
        float64x2_t radius = vld1q_f64(tube->radius + i);
        uint64x2_t outside = vcgtq_f64(dot(x, y, x, y), vmulq_f64(radius, radius));
        if (vgetq_lane_u64(outside, 0))
            return false;
        if (vgetq_lane_u64(outside, 1))
            return i + 1 >= end;
    }
    return true;
}

hl_tube_test hl_tube_covers_vector(void)
{
    return covers;
}

#else
hl_tube_test hl_tube_covers_vector(void)
{
    return NULL;
}
#endif
