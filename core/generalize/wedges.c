#include "generalize/wedges.h"

static hl_wedge wedge_at(const hl_wedges *wedges, size_t i)
{
    return (hl_wedge){{wedges->right_x[i], wedges->right_y[i]},
                      {wedges->left_x[i], wedges->left_y[i]},
                      {wedges->axis_x[i], wedges->axis_y[i]},
                      wedges->farthest[i]};
}

static void set_wedge(hl_wedges *wedges, size_t i, const hl_wedge *wedge)
{
    wedges->right_x[i] = wedge->right.x;
    wedges->right_y[i] = wedge->right.y;
    wedges->left_x[i] = wedge->left.x;
    wedges->left_y[i] = wedge->left.y;
    wedges->axis_x[i] = wedge->axis.x;
    wedges->axis_y[i] = wedge->axis.y;
    wedges->farthest[i] = wedge->farthest;
}

static unsigned reaching_plain(const hl_wedges *wedges, hl_point point, double radius)
{
    unsigned reaching = 0;
    for (unsigned rest = wedges->open; rest; rest &= rest - 1) {
        size_t i = (size_t)hl_lowest_bit(rest);
        hl_wedge wedge = wedge_at(wedges, i);
        hl_point offset = hl_sub(point, hl_wedge_tip(wedges, i));
        double least = HL_MAX(wedge.farthest - radius, 0);
        if (hl_wedge_holds(&wedge, offset) && hl_dot(offset, offset) >= least * least)
            reaching |= 1U << i;
    }
    return reaching;
}

static void narrow_plain(hl_wedges *wedges, const hl_tube *tube, size_t element)
{
    for (unsigned rest = wedges->open; rest; rest &= rest - 1) {
        size_t i = (size_t)hl_lowest_bit(rest);
        if (wedges->element[i] >= (double)element)
            continue;
        hl_wedge wedge = wedge_at(wedges, i);
        hl_point offset = hl_sub(hl_tube_point(tube, element), hl_wedge_tip(wedges, i));
        if (hl_wedge_add(&wedge, offset, hl_norm(offset), tube->radius[element]))
            set_wedge(wedges, i, &wedge);
        else
            wedges->open &= ~(1U << i);
    }
}

hl_wedge_functions hl_plain_wedge_functions(void)
{
    return (hl_wedge_functions){reaching_plain, narrow_plain};
}

#ifdef HL_AVX2
#include <immintrin.h>

typedef struct {
    __m256d x, y;
} four_points;

HL_AVX2 static inline four_points load(const double *x, const double *y)
{
    return (four_points){_mm256_loadu_pd(x), _mm256_loadu_pd(y)};
}

HL_AVX2 static inline void store(double *x, double *y, four_points points)
{
    _mm256_storeu_pd(x, points.x);
    _mm256_storeu_pd(y, points.y);
}

HL_AVX2 static inline four_points pick(__m256d condition, four_points yes, four_points no)
{
    return (four_points){_mm256_blendv_pd(no.x, yes.x, condition), _mm256_blendv_pd(no.y, yes.y, condition)};
}

HL_AVX2 static inline four_points offsets_of(const hl_wedges *wedges, size_t first, hl_point point)
{
    return (four_points){_mm256_sub_pd(_mm256_set1_pd(point.x), _mm256_loadu_pd(wedges->tip_x + first)),
                         _mm256_sub_pd(_mm256_set1_pd(point.y), _mm256_loadu_pd(wedges->tip_y + first))};
}

HL_AVX2 static inline __m256d dot(four_points a, four_points b)
{
    return _mm256_add_pd(_mm256_mul_pd(a.x, b.x), _mm256_mul_pd(a.y, b.y));
}

HL_AVX2 static inline __m256d at_least(__m256d a, __m256d b)
{
    return _mm256_cmp_pd(a, b, _CMP_GE_OQ);
}

/* Whether hl_cross(a, b) >= 0. */
HL_AVX2 static inline __m256d turns_left(four_points a, four_points b)
{
    return at_least(_mm256_mul_pd(a.x, b.y), _mm256_mul_pd(a.y, b.x));
}

HL_AVX2 static inline four_points rotate(four_points a, __m256d by_x, __m256d by_y)
{
    return (four_points){_mm256_sub_pd(_mm256_mul_pd(a.x, by_x), _mm256_mul_pd(a.y, by_y)),
                         _mm256_add_pd(_mm256_mul_pd(a.x, by_y), _mm256_mul_pd(a.y, by_x))};
}

HL_AVX2 static unsigned reaching_vector(const hl_wedges *wedges, hl_point point, double radius)
{
    unsigned reaching = 0;
    for (size_t i = 0; i < wedges->count; i += 4) {
        four_points offset = offsets_of(wedges, i, point);
        __m256d least = _mm256_sub_pd(_mm256_loadu_pd(wedges->farthest + i), _mm256_set1_pd(radius));
        least = _mm256_max_pd(least, _mm256_setzero_pd());
        __m256d holds = _mm256_and_pd(turns_left(load(wedges->right_x + i, wedges->right_y + i), offset),
                                      turns_left(offset, load(wedges->left_x + i, wedges->left_y + i)));
        __m256d is_far_enough = at_least(dot(offset, offset), _mm256_mul_pd(least, least));
        reaching |= (unsigned)_mm256_movemask_pd(_mm256_and_pd(holds, is_far_enough)) << i;
    }
    return reaching & wedges->open;
}

/* hl_wedge_add for four wedges. Returns those that stay open. */
HL_AVX2 static inline unsigned narrow_four(hl_wedges *wedges, size_t i, four_points offset, double radius)
{
    __m256d distance = _mm256_sqrt_pd(dot(offset, offset)), radii = _mm256_set1_pd(radius);
    __m256d farthest = _mm256_loadu_pd(wedges->farthest + i);
    __m256d goes_on = at_least(distance, _mm256_sub_pd(farthest, _mm256_set1_pd(2 * radius)));
    _mm256_storeu_pd(wedges->farthest + i, _mm256_max_pd(farthest, distance));
    __m256d is_at_tip = at_least(radii, distance);

    __m256d tangent = _mm256_sqrt_pd(_mm256_sub_pd(dot(offset, offset), _mm256_mul_pd(radii, radii)));
    four_points right = load(wedges->right_x + i, wedges->right_y + i);
    four_points left = load(wedges->left_x + i, wedges->left_y + i);
    four_points axis = load(wedges->axis_x + i, wedges->axis_y + i);
    four_points own_right = rotate(offset, tangent, _mm256_set1_pd(-radius));
    four_points own_left = rotate(offset, tangent, radii);
    /* At the tip, the tangent is no number or the edges are not wanted. */
    right = pick(_mm256_andnot_pd(is_at_tip, turns_left(right, own_right)), own_right, right);
    left = pick(_mm256_andnot_pd(is_at_tip, turns_left(own_left, left)), own_left, left);
    store(wedges->right_x + i, wedges->right_y + i, right);
    store(wedges->left_x + i, wedges->left_y + i, left);
    store(wedges->axis_x + i, wedges->axis_y + i, pick(is_at_tip, axis, offset));

    __m256d has_room =
        _mm256_and_pd(at_least(dot(axis, offset), _mm256_setzero_pd()), turns_left(right, left));
    return (unsigned)_mm256_movemask_pd(_mm256_and_pd(goes_on, _mm256_or_pd(is_at_tip, has_room)));
}

HL_AVX2 static void narrow_vector(hl_wedges *wedges, const hl_tube *tube, size_t element)
{
    const four_points zero = {_mm256_setzero_pd(), _mm256_setzero_pd()};
    unsigned open = 0;
    for (size_t i = 0; i < wedges->count; i += 4) {
        /* An element at its very tip leaves a new wedge as it is. */
        __m256d waits = at_least(_mm256_loadu_pd(wedges->element + i), _mm256_set1_pd((double)element));
        four_points offset = pick(waits, zero, offsets_of(wedges, i, hl_tube_point(tube, element)));
        open |= narrow_four(wedges, i, offset, tube->radius[element]) << i;
    }
    wedges->open &= open;
}
#endif

hl_wedge_functions hl_fastest_wedge_functions(void)
{
#ifdef HL_AVX2
    if (hl_has_avx2())
        return (hl_wedge_functions){reaching_vector, narrow_vector};
#endif
    return hl_plain_wedge_functions();
}
