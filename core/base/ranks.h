/* How important a feature is, by the value of its RANK_FIELD. */
#ifndef HL_BASE_RANKS_H
#define HL_BASE_RANKS_H

/* The larger result is the more important. With `ranks`, a list such as "a/b/c", an earlier value is. With
 * NULL, a number stands for itself, and OpenStreetMap's `highway` values have their usual order. Any other
 * value gives minus infinity. */
double hl_importance_of(const char *value, const char *ranks);

#endif
