#include "process/shared/batch_reader.h"

#include <utility>

#include "common/source_watch.h"

namespace hyperline
{

// Each copy of a geometry with more bytes than this is freed as soon as the next is made.
constexpr size_t largeWkb = 1 << 20;

Map newMap()
{
    Map map(hl_map_new(), hl_map_free);
    if (!map)
        throw std::bad_alloc();
    return map;
}

const char *Batch::omission(size_t row, std::optional<GIntBig> &takenBy) const
{
    const char *rule = nullptr;
    for (const Geometries &field : fields) {
        const hl_map_result *result = field.result.get();
        const char *own = hl_map_result_omission(result, field.first + row, nullptr);
        if (!own && hl_shapes_part_count(hl_map_result_shapes(result), field.first + row) > 0)
            return nullptr;
        if (rule)
            continue;
        rule = own;
        if (int64_t id = 0; hl_map_result_taker_id(result, field.first + row, &id))
            takenBy = id;
    }
    return rule;
}

BatchReader::BatchReader(OGRLayer &source, Redrawing &redrawing, Reporter &reporter)
    : source_(source), redrawing_(redrawing), reporter_(reporter)
{
}

void BatchReader::check()
{
    const OGRFeatureDefn &definition = *source_.GetLayerDefn();
    grounds_.clear();
    for (int i = 0; i < definition.GetGeomFieldCount(); i++)
        grounds_.push_back(groundOf(definition.GetGeomFieldDefn(i)->GetSpatialRef()));
    Batch empty = beginBatch(newMap());
    redraw(empty, {1, nullptr, nullptr, nullptr});
}

void BatchReader::restart(const std::vector<bool> &ignored)
{
    check();
    redrawing_.resetCounts();
    const std::vector<std::string> &needed = redrawing_.plan().fields;
    std::vector<const char *> names;
    skipped_ = ignored;
    for (size_t i = 0; i < skipped_.size(); i++) {
        const char *name = source_.GetLayerDefn()->GetFieldDefn(static_cast<int>(i))->GetNameRef();
        if (std::any_of(needed.begin(), needed.end(),
                        [&](const auto &own) { return EQUAL(own.c_str(), name); }))
            skipped_[i] = false;
        if (skipped_[i])
            names.push_back(name);
    }
    names.push_back(nullptr);
    if (source_.TestCapability(OLCIgnoreFields))
        source_.SetIgnoredFields(names.data());
    read_ = 0;
    expected_ = source_.TestCapability(OLCFastFeatureCount) ? source_.GetFeatureCount(FALSE) : -1;
    source_.ResetReading();
}

Batch BatchReader::beginBatch(const Map &map)
{
    Batch batch;
    for (const hl_ground &ground : grounds_) {
        const Map own = batch.fields.empty() ? map : newMap();
        batch.fields.push_back({own, nullptr, hl_shapes_count(hl_map_shapes(own.get()))});
        redrawing_.addLayer(*own, source_.GetName(), ground);
    }
    return batch;
}

bool BatchReader::readInto(Batch &batch)
{
    const Feature feature = readFeature(source_);
    batch.last = !feature;
    if (batch.last)
        return false;
    for (size_t i = 0; i < batch.fields.size(); i++) {
        hl_map &map = *batch.fields[i].source;
        hl_shapes *shapes = hl_map_shapes(&map);
        const size_t shape = hl_shapes_count(shapes);
        exportWkb(feature->GetGeomFieldRef(static_cast<int>(i)), wkb_);
        if (wkb_.size() > largeWkb)
            feature->SetGeomFieldDirectly(static_cast<int>(i), nullptr);
        call(hl_shapes_add_wkb, shapes, feature->GetFID(), wkb_.data(), wkb_.size(),
             redrawing_.arcTolerance(*feature, grounds_[i]));
        if (wkb_.size() > largeWkb)
            wkb_ = decltype(wkb_)();
        redrawing_.describe(*feature, map, shape);
        if (!toldOfCurves_ && !redrawing_.plan().drawsArcs && hl_shapes_was_curved(shapes, shape)) {
            toldOfCurves_ = true;
            reporter_.note("its circular arcs are linearized, within the tolerance");
        }
    }
    batch.features.add(*feature);
    read_++;
    return true;
}

double BatchReader::shareRead() const
{
    return expected_ > 0 ? std::min(static_cast<double>(read_) / static_cast<double>(expected_), 1.0) : 0;
}

Batch BatchReader::readSome()
{
    // Enough to keep the threads busy, and a few megabytes at most.
    constexpr size_t mostFeatures = 4096, mostVertices = 65536;
    Batch batch = beginBatch(newMap());
    size_t vertices = 0;
    while (batch.features.size() < mostFeatures && vertices < mostVertices && readInto(batch)) {
        if (read_ % 64 == 1 && expected_ > 0 && !reported_)
            reporter_.progress(0.99 * shareRead());
        vertices = 0;
        for (const Batch::Geometries &field : batch.fields)
            vertices += hl_shapes_vertex_count(hl_map_shapes(field.source.get()));
    }
    return batch;
}

void BatchReader::readAll(const Map &map, std::vector<Batch> &batches,
                          const std::function<void(double)> &afterEach)
{
    batches.push_back(beginBatch(map));
    while (readInto(batches.back()))
        afterEach(shareRead());
}

void BatchReader::redraw(Batch &batch, const hl_work &work) const
{
    for (Batch::Geometries &field : batch.fields) {
        if (!field.result)
            field.result = redrawing_.run(*field.source, work);
        if (!redrawing_.plan().listsOmitted)
            field.source.reset();
    }
}

void BatchReader::reportOnce(bool endsBar)
{
    if (std::exchange(reported_, true))
        return;
    if (endsBar)
        reporter_.progress(1);
    redrawing_.report(reporter_);
}

} // namespace hyperline
