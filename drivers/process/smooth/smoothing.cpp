#include "process/smooth/smoothing.h"

#include "common/fields.h"
#include "common/max_memory.h"
#include "process/smooth/joined_layer.h"

namespace hyperline
{

Smoothing::Smoothing(OGRLayer &source, const hl_smooth_options &options,
                     const hl_smooth_source_options &fields, std::string remark)
    : source_(source), options_(options), offsetField_(fields.offset_field),
      moveField_(fields.fair_move_field), remark_(std::move(remark))
{
    planTopology(options.topology, options.rules.scope);
    plan_.threads = options.work.threads;
    plan_.maxMemory = parseMaxMemory(fields.max_memory);
    plan_.jobInCells = hl_smooth_in_cells();
    plan_.addedMemory = hl_smooth_added_memory;
    // An offset turns a polygon into lines, and may cut a line in two.
    plan_.changesType = offsetField_ || options.offset_by_m || options.offset.value != 0;
    if (options.max_deviation.unit != HL_UNSET && !plan_.changesType)
        plan_.reach = options.max_deviation;
    for (const char *field : {offsetField_, moveField_})
        if (field)
            plan_.fields.emplace_back(field);
}

void Smoothing::addLayer(hl_map &map, const char *name, const hl_ground &ground)
{
    hl_smooth_options own = options_;
    own.ground = ground;
    own.vanished = &vanished_;
    if (offsetField_ && offsetField(*source_.GetLayerDefn(), offsetField_) < 0)
        own.offset_by_m = true;
    call(hl_map_add_layer, &map, name, hl_smooth_option_table(), &own);
}

double Smoothing::arcTolerance(const OGRFeature &, const hl_ground &ground) const
{
    double tolerance = 0, deviation = 0;
    const hl_accuracy bound = {options_.max_deviation};
    call(hl_accuracy_in_units, &options_.accuracy, &ground, &tolerance);
    call(hl_accuracy_in_units, &bound, &ground, &deviation);
    if (tolerance > 0 && deviation > 0)
        return HL_ARC_SHARE * std::min(tolerance, deviation);
    return HL_ARC_SHARE * std::max(tolerance, deviation);
}

void Smoothing::describe(const OGRFeature &feature, hl_map &map, size_t shape) const
{
    if (const int field = offsetField(*source_.GetLayerDefn(), offsetField_); field >= 0)
        call(hl_map_set_offset, &map, shape, numberIn(feature, field));
    if (options_.fair.unit == HL_UNSET)
        return;
    std::vector<uint8_t> moves = fairMovesOf(source_, feature, moveField_, options_.fair_move);
    if (std::all_of(moves.begin(), moves.end(), [&](uint8_t move) { return move == options_.fair_move; }))
        return;
    const hl_shapes *shapes = hl_map_shapes(&map);
    size_t vertices = 0;
    for (size_t part = 0; part < hl_shapes_part_count(shapes, shape); part++)
        vertices += hl_shapes_part(shapes, shape, part, nullptr).count;
    moves.resize(std::max(vertices, moves.size()), moves[0]);
    call(hl_map_set_fair_moves, &map, shape, moves.data());
}

MapResult Smoothing::run(const hl_map &map, const hl_work &work) const
{
    hl_map_result *result = nullptr;
    call(hl_smooth_map, &map, &work, &result);
    return {result, hl_map_result_free};
}

void Smoothing::report(Reporter &reporter) const
{
    if (!remark_.empty())
        reporter.note(remark_);
    if (vanished_)
        reporter.note("no room for the offset beside " + counted(vanished_, "part") +
                      ": give a smaller offset to get a path there");
}

} // namespace hyperline
