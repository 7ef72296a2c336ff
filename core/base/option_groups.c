#include "hyperline/option_groups.h"

#include <string.h>

#include "base/array.h"

/* A key has one group, whichever drivers take it. Keys are separated by single spaces. */
static const struct {
    const char *name, *keys;
} groups[] = {
    {"Common",
     "INTERVAL METHOD MAX_DEVIATION PAPER SCALE TOLERANCE LEGIBLE THEME CLASS_FIELD TOPOLOGY EFFORT "
     "DEVICE TITLE FRAME LABEL_FIELD HATCH RANK_FIELD Z_FIELD BREAKLINES BOUNDARY OUTPUT"},
    {"Levels", "LEVELS BASE EXPONENT INDEX_EVERY OUTER_BANDS"},
    {"The sheet", "ORIENTATION MARGIN EXTENT KEEP_COORDINATES TILES AXES X_TITLE Y_TITLE"},
    {"Grid, legend and notes",
     "GRID GRATICULE SCALE_BAR SCALE_BAR_UNIT LEGEND LEGEND_TEXT NORTH_ARROW CREDIT FRAME_PEN"},
    {"Pens and lines", "PEN PEN_FIELD PEN_WIDTH PENS PEN_COLORS COLOR WIDTH DASH OUTLINE MARKER MARKER_SIZE "
                       "DEPRESSION_TICKS STYLES"},
    {"Selection and rank",
     "MIN_SIZE MIN_WIDTH MIN_AREA MIN_GAP MIN_SPACING RANKS KEEP_FEATURES SYMBOL_WIDTH"},
    {"The shape of lines", "SMOOTH SQUARE ARCS CORNER_ANGLE MODE START_DIRECTION END_DIRECTION"},
    {"Fairing and offsets", "FAIR FAIR_MOVE FAIR_MOVE_FIELD FAIR_FRACTION FAIR_PASSES FAIR_STOP OFFSET "
                            "OFFSET_FIELD OFFSET_BY_M"},
    {"The surface", "FIT SMOOTHING DIGITIZED SAFE_SIDE EDGE MAX_EDGE BREAKLINE_CODES CODE_FIELD QUADRATIC"},
    {"Accuracy", "PAPER_TOLERANCE Z_TOLERANCE M_TOLERANCE TOLERANCE_FIELD PRECISION VERTICES DIVISIONS "
                 "KEEP_AREA KEEP_VERTICES"},
    {"The result", "FORMAT 3D DEPRESSIONS SUMMITS CAD ORDER FID GEOMETRY_NAME SPLIT OPTIMIZE SHOW_TRAVEL"},
    {"Fills", "HATCH_ANGLE HATCH_SPACING HATCH_PEN HATCH_COLOR HATCH_JOIN MASK"},
    {"Labels", "LABEL_SIZE LABEL_MIN_SIZE LABEL_PLACE LABEL_RANK LABEL_PRIORITY_FIELD LABEL_UPHILL "
               "LABEL_DECIMALS LABEL_SPACING LABEL_ANGLE LABEL_ANCHOR LABEL_DX LABEL_DY LABEL_STRETCH "
               "LABEL_PEN LABEL_COLOR"},
    {"Layers and borders", "FOR_* LAYERS SNAP LOCK"},
    {"The source", "BAND NODATA WHERE WINDOW CELLS CRS DATA_UNIT SOURCE_*"},
    {"Points and tables",
     "GROUP_BY POINTS COLUMNS X_FIELD Y_FIELD RADIUS_FIELD ANGLE_FIELD ANGLE_UNIT DECIMAL"},
    {"The machine", "UNIT LIMITS ORIGIN FEED TRAVEL_FEED ACCELERATION"},
    {"G-code", "PEN_LIFT Z_UP Z_DOWN PLUNGE_FEED SERVO_DOWN SERVO_UP DWELL GCODE_HEADER GCODE_FOOTER "
               "GCODE_PEN_UP GCODE_PEN_DOWN GCODE_PEN_CHANGE"},
    {"Running the job", "MAX_MEMORY NUM_THREADS PROGRESS REPORT"},
};

const char *hl_option_group(const char *key, size_t *place)
{
    const char *name = NULL;
    size_t passed = 0;
    for (size_t i = 0; i < HL_COUNT(groups) && !name; i++) {
        const char *word = groups[i].keys;
        while (*word && !name) {
            size_t length = strcspn(word, " ");
            if (key && strlen(key) == length && strncmp(word, key, length) == 0)
                name = groups[i].name;
            else
                passed++;
            word += length;
            word += strspn(word, " ");
        }
    }
    if (place)
        *place = passed;
    return name;
}
