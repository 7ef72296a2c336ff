#include "plot/device/profiles.h"

#include "base/elementary.h"

/* Limits, origins and paper commands are those of vpype's vpype_config.toml. It gives the 7550A the 7475A's
 * unit, where its users report 0.025 mm. Its origins for 11 by 17 inches on the two HP
 * plotters lie below the sheet; they are kept, so that both programs put a drawing in the same place.
 *
 * GRBL has the rates of the belt-driven Shapeoko 3 and the generic junction deviation, from its defaults.h.
 * Marlin has DEFAULT_TRAVEL_ACCELERATION and JUNCTION_DEVIATION_MM from its Configuration.h. LinuxCNC has no
 * defaults, and takes GRBL's, with the corners that its path tolerance allows. The speeds of the HP-GL
 * plotters are nominal. */
#define A4 297, 210
#define A3 420, 297
#define LETTER 279.4, 215.9
#define TABLOID 431.8, 279.4

static const hl_machine profiles[] = {[HL_GENERIC] = {0.025, 8},
                                      [HL_HP7475A] = {0.02488,
                                                      6,
                                                      {381, 508, 19600, 0.01},
                                                      {{{A4}, {11040, 7721}, {10, 206}, "PS4;"},
                                                       {{A3}, {16158, 11040}, {15, 287}, "PS0;"},
                                                       {{LETTER}, {10365, 7962}, {10, 211}, "PS4;"},
                                                       {{TABLOID}, {16640, 10365}, {15, 287}, "PS0;"}}},
                                      [HL_HP7550A] = {0.025,
                                                      8,
                                                      {800, 800, 58800, 0.01},
                                                      {{{A4}, {10870, 7600}, {12, 206}},
                                                       {{A3}, {15970, 10870}, {20, 285}},
                                                       {{LETTER}, {10170, 7840}, {12, 211}},
                                                       {{TABLOID}, {16540, 10170}, {20, 285}}}},
                                      [HL_DXY] = {0.025,
                                                  8,
                                                  {200, 400, 5000, 0.01},
                                                  {{{A4}, {11880, 8400}, {0, 210}},
                                                   {{A3}, {16800, 11880}, {0, 297}},
                                                   {{LETTER}, {10365, 7962}, {0, 215}},
                                                   {{TABLOID}, {16640, 10365}, {0, 279}}}},
                                      [HL_GRBL] = {0.025, 8, {50, 5000.0 / 60, 400, 0.01}},
                                      [HL_MARLIN] = {0.025, 8, {50, 100, 3000, 0.013}},
                                      [HL_LINUXCNC] = {0.025, 8, {50, 5000.0 / 60, 400, 0.025}}};

const hl_machine *hl_profile_of(hl_device_profile device)
{
    return &profiles[device];
}

hl_speeds hl_speeds_of(const hl_plot_options *options)
{
    hl_device_profile device = options->device;
    if (options->format == HL_PLOT_GCODE && !hl_speaks_gcode(device))
        device = HL_GRBL;
    else if (device == HL_GENERIC)
        device = options->format == HL_PLOT_HPGL ? HL_DXY : HL_GRBL;
    hl_speeds speeds = profiles[device].speeds;
    if (!isnan(options->feed))
        speeds.drawing = options->feed / 60;
    if (!isnan(options->travel_feed))
        speeds.rapid = options->travel_feed / 60;
    if (!isnan(options->acceleration))
        speeds.acceleration = options->acceleration;
    return speeds;
}
