#include "contour/surface/least_squares.h"

void hl_equations_init(hl_normal_equations *equations, int count)
{
    equations->count = count;
    for (int i = 0; i < count; i++) {
        equations->sums[i] = 0;
        for (int k = 0; k <= i; k++)
            equations->products[i][k] = 0;
    }
}

void hl_equations_add(hl_normal_equations *equations, const double *terms, double value, double weight)
{
    for (int i = 0; i < equations->count; i++) {
        double term = weight * terms[i];
        equations->sums[i] += term * value;
        for (int k = 0; k <= i; k++)
            equations->products[i][k] += term * terms[k];
    }
}

/* By the factors L D L'. */
int hl_equations_solve(const hl_normal_equations *equations, int count, double slack, double *solution)
{
    double lower[HL_MOST_TERMS][HL_MOST_TERMS], inverse[HL_MOST_TERMS] = {0};
    int left = 0;
    for (int i = 0; i < count; i++) {
        double row[HL_MOST_TERMS];
        solution[i] = equations->sums[i];
        for (int k = 0; k <= i; k++) {
            row[k] = equations->products[i][k];
            for (int j = 0; j < k; j++)
                row[k] -= row[j] * lower[k][j];
            if (k < i) {
                lower[i][k] = row[k] * inverse[k];
                solution[i] -= lower[i][k] * solution[k];
            } else {
                inverse[i] = row[i] > slack * equations->products[i][i] ? 1 / row[i] : 0;
            }
        }
        if (inverse[i] == 0)
            left++;
    }
    for (int i = count; i-- > 0;) {
        solution[i] *= inverse[i];
        for (int k = i + 1; k < count; k++)
            solution[i] -= lower[k][i] * solution[k];
    }
    return left;
}
