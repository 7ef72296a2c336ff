/* Which columns hold the coordinates and the heights. */
#include "base/option_table.h"
#include "base/text.h"
#include "geometry/plane/plane.h"
#include "table/table_text.h"

#define NO_COLUMN SIZE_MAX
#define LONGITUDES "lon/long/longitude/lng"
#define LATITUDES "lat/latitude"
#define HEIGHTS "z/elev/elevation/height/altitude/alt/ele/level/rl/h/depth/value"

/* Lower-case letters and digits, up to any unit in brackets. */
static void simplify(const char *name, char simple[64])
{
    size_t size = 0;
    for (; *name && *name != '(' && *name != '[' && size < 63; name++) {
        if (*name >= 'A' && *name <= 'Z')
            simple[size++] = (char)(*name - 'A' + 'a');
        else if ((*name >= '0' && *name <= '9') || (*name >= 'a' && *name <= 'z') || *name & 0x80)
            simple[size++] = *name;
    }
    simple[size] = '\0';
}

static bool is_among(const char *text, const char *choices)
{
    int length = 0;
    const char *choice = NULL;
    for (int i = 0; (choice = hl_choice_name(choices, i, &length)); i++)
        if (hl_is_name(text, choice, (size_t)length))
            return true;
    return false;
}

/* Whether a name is this word, as in "X", "utm_x" or "Elevation ft". */
static bool is_spelling_of(const char *name, const char *word, size_t length)
{
    static const char *const starts[] = {"", "point", "utm", "coord", "decimal"};
    char simple[64];
    simplify(name, simple);
    for (size_t i = 0; i < HL_COUNT(starts); i++) {
        size_t start = strlen(starts[i]);
        if (!strncmp(simple, starts[i], start) && !strncmp(simple + start, word, length) &&
            is_among(simple + start + length, "/m/km/mm/ft/dd/deg/degrees/rad/radians/coord/coordinate"))
            return true;
    }
    return false;
}

static size_t usual_column(const hl_table *table, const char *words)
{
    int length = 0;
    const char *word = NULL;
    for (int i = 0; (word = hl_choice_name(words, i, &length)); i++)
        for (size_t column = 0; column < table->column_count; column++)
            if (is_spelling_of(hl_table_column_name(table, column), word, (size_t)length))
                return column;
    return NO_COLUMN;
}

static size_t named_column(const hl_table *table, const char *name)
{
    double number = 0;
    if (!table->named)
        return hl_parse_number(name, &number) && number >= 1 && number <= (double)table->column_count
                   ? (size_t)number - 1
                   : NO_COLUMN;
    char wanted[64], simple[64];
    simplify(name, wanted);
    size_t in_any_case = NO_COLUMN, simplified = NO_COLUMN;
    for (size_t column = 0; column < table->column_count; column++) {
        const char *own = hl_table_column_name(table, column);
        simplify(own, simple);
        if (!strcmp(own, name))
            return column;
        if (hl_same_name(own, name))
            in_any_case = HL_MIN(in_any_case, column);
        else if (*wanted && !strcmp(simple, wanted))
            simplified = HL_MIN(simplified, column);
    }
    return in_any_case != NO_COLUMN ? in_any_case : simplified;
}

static hl_status refuse(const hl_table *table, const char *cause, hl_error *error)
{
    char names[600] = "";
    for (size_t column = 0, used = 0; column < table->column_count && used < sizeof names; column++)
        used += hl_format(names + used, sizeof names - used, "%s%s", column ? ", " : "",
                          hl_table_column_name(table, column));
    if (!table->column_count)
        return hl_fail(error, HL_INVALID, "the table is empty");
    if (!table->named)
        return hl_fail(error, HL_INVALID, "%s; the table has no header, so its columns are 1 to %zu", cause,
                       table->column_count);
    return hl_fail(error, HL_INVALID, "%s; the columns are %s", cause, names);
}

static hl_status check_unique(const hl_table *table, size_t column, hl_error *error)
{
    for (size_t other = 0; table->named && other < table->column_count; other++)
        if (other != column &&
            !strcmp(hl_table_column_name(table, other), hl_table_column_name(table, column)))
            return hl_fail(error, HL_INVALID, "two columns are named %.60s: rename one",
                           hl_table_column_name(table, column));
    return HL_OK;
}

hl_status hl_table_column(const hl_table *table, const char *key, const char *name, size_t *column,
                          hl_error *error)
{
    *column = named_column(table, name);
    if (*column != NO_COLUMN)
        return check_unique(table, *column, error);
    char cause[200];
    hl_format(cause, sizeof cause, "%.40s=%.100s is not a column", key, name);
    return refuse(table, cause, error);
}

static size_t column_for(const hl_table *table, const char *given, const char *words, size_t unnamed)
{
    if (given)
        return named_column(table, given);
    if (table->named)
        return usual_column(table, words);
    return unnamed < table->column_count ? unnamed : NO_COLUMN;
}

static hl_coordinates find_coordinates(const hl_table *table, size_t columns[2])
{
    static const char *const pairs[][2] = {
        {"x", "y"}, {"easting/east/e", "northing/north/n"}, {LONGITUDES, LATITUDES}, {"x/e", "y/n"}};
    const hl_table_options *options = &table->options;
    for (size_t i = 0; i < HL_COUNT(pairs) && !options->radius_field && !options->angle_field; i++) {
        columns[0] = column_for(table, options->x_field, pairs[i][0], 0);
        columns[1] = column_for(table, options->y_field, pairs[i][1], 1);
        if (columns[0] != NO_COLUMN && columns[1] != NO_COLUMN)
            return columns[0] == usual_column(table, LONGITUDES) &&
                           columns[1] == usual_column(table, LATITUDES)
                       ? HL_LONLAT_COORDINATES
                       : HL_PLANE_COORDINATES;
    }
    columns[0] = column_for(table, options->radius_field, "radius/r/rho", NO_COLUMN);
    columns[1] = column_for(table, options->angle_field, "theta/angle/phi/\u03B8", NO_COLUMN);
    return columns[0] != NO_COLUMN && columns[1] != NO_COLUMN && !options->x_field && !options->y_field
               ? HL_POLAR_COORDINATES
               : HL_NO_COORDINATES;
}

hl_coordinates hl_table_coordinates(const hl_table *table)
{
    size_t columns[2];
    return find_coordinates(table, columns);
}

hl_status hl_table_height_column(const hl_table *table, size_t *column, hl_error *error)
{
    if (table->options.z_field)
        return hl_table_column(table, "Z_FIELD", table->options.z_field, column, error);
    size_t taken[2];
    find_coordinates(table, taken);
    *column = column_for(table, NULL, HEIGHTS, 2);
    if (*column == NO_COLUMN || *column == taken[0] || *column == taken[1])
        return refuse(table, "no column is named as a height: give Z_FIELD", error);
    return check_unique(table, *column, error);
}

bool hl_is_description_name(const char *name)
{
    char simple[64];
    simplify(name, simple);
    return is_among(simple,
                    "d/desc/descr/description/rawdescription/pointdescription/code/pointcode/featurecode");
}

static hl_status explain_no_coordinates(const hl_table *table, hl_error *error)
{
    const hl_table_options *options = &table->options;
    const char *const given[][2] = {{"X_FIELD", options->x_field},
                                    {"Y_FIELD", options->y_field},
                                    {"RADIUS_FIELD", options->radius_field},
                                    {"ANGLE_FIELD", options->angle_field}};
    size_t column = 0;
    for (size_t i = 0; i < HL_COUNT(given); i++)
        if (given[i][1])
            HL_TRY(hl_table_column(table, given[i][0], given[i][1], &column, error));
    return refuse(
        table,
        "no two columns are named as coordinates: give X_FIELD and Y_FIELD, or RADIUS_FIELD and ANGLE_FIELD",
        error);
}

hl_status hl_table_points(const hl_table *table, hl_point *points, hl_error *error)
{
    size_t columns[2], count = hl_table_row_count(table);
    hl_coordinates kind = find_coordinates(table, columns);
    if (kind == HL_NO_COORDINATES)
        return explain_no_coordinates(table, error);
    if (!table->named && table->column_count > 3 && !table->options.x_field && kind != HL_POLAR_COORDINATES &&
        !table->counted)
        return hl_fail(error, HL_INVALID,
                       "the table has %zu columns and no header to say which is which: " HL_COLUMNS_ADVICE
                       "; or give X_FIELD and Y_FIELD as numbers from 1",
                       table->column_count);
    double *numbers = HL_NEW(double, 2 * count);
    hl_status status = hl_allocated(numbers, error);
    for (size_t i = 0; i < 2 && status == HL_OK; i++)
        if ((status = check_unique(table, columns[i], error)) == HL_OK)
            status = hl_table_numbers(table, columns[i], numbers + i * count, error);
    const char *angle = hl_table_column_name(table, columns[1]), *said = hl_find_name(angle, "rad");
    hl_angle_unit unit = table->options.angle_unit;
    bool radians =
        unit == HL_ANGLE_AUTO ? said && (said == angle || (said[-1] | 32) != 'g') : unit == HL_ANGLE_RADIANS;
    for (size_t row = 0; row < count && status == HL_OK; row++) {
        hl_point read = {numbers[row], numbers[count + row]};
        /* Whole turns are taken out first, so that 0 and 360 degrees close a ring exactly. */
        double turn = radians ? read.y : remainder(read.y, 360) * HL_RADIANS;
        points[row] = kind == HL_POLAR_COORDINATES
                          ? hl_times((hl_point){cos(turn), fabs(turn) == HL_PI ? 0 : sin(turn)}, read.x)
                          : read;
    }
    free(numbers);
    return status;
}
