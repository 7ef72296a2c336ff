#include "process/cluster/shared_job.h"

#include "process/cluster/folder_files.h"
#include "process/cluster/id_range.h"
#include "process/shared/overflow.h"
#include "process/shared/prefix_dataset.h"
#include "process/shared/redrawn_layer.h"

namespace hyperline
{
namespace
{

// Throws on failure.
class SharedJob
{
  public:
    SharedJob(GDALDatasetH dataset, int layer)
        : dataset_(dynamic_cast<ProcessDataset &>(*GDALDataset::FromHandle(dataset))),
          layer_(dynamic_cast<RedrawnLayer &>(*dataset_.layers().at(static_cast<size_t>(layer)))),
          first_(*layer_.map()[0])
    {
    }

    void describe(HyperlineLayerFacts &facts) const;
    // With `ids` it makes one batch.
    HyperlineTaken take(const char *folder, size_t batch, std::optional<IdRange> ids) const;
    hl_cell_step plan(const char *folder, size_t batches, size_t step) const;
    void run(const char *folder, size_t step, size_t task) const;
    void show(const char *folder, size_t step, size_t firstBatch, size_t endBatch) const;

  private:
    // With the layers before `end`, or all of them, and no shapes.
    Map emptyMap(const RedrawnLayer *end) const;
    // The dataset keeps it, which spares the next task the reading of the step's plan.
    const std::shared_ptr<CellJob> &joined(const char *folder) const;

    ProcessDataset &dataset_;
    RedrawnLayer &layer_, &first_;
};

Map SharedJob::emptyMap(const RedrawnLayer *end) const
{
    Map map = newMap();
    for (RedrawnLayer *member : layer_.map()) {
        if (member == end)
            break;
        member->addTo(*map);
    }
    return map;
}

const std::shared_ptr<CellJob> &SharedJob::joined(const char *folder) const
{
    std::shared_ptr<CellJob> &job = first_.sharedJob();
    if (!job)
        job = std::make_shared<CellJob>(first_.plan(), emptyMap(nullptr),
                                        std::make_unique<FolderFiles>(folder));
    return job;
}

void SharedJob::describe(HyperlineLayerFacts &facts) const
{
    facts = {};
    facts.hasGeometry = layer_.GetLayerDefn()->GetGeomFieldCount() > 0;
    facts.maxMemory = first_.plan().maxMemory;
    while (dataset_.GetLayer(facts.job) != &first_)
        facts.job++;
    if (const auto ids = idsOfDivisible(dataset_.source(), layer_.source())) {
        facts.isDivisible = true;
        facts.firstId = ids->first;
        facts.endId = ids->end;
    }
    for (RedrawnLayer *member : layer_.map()) {
        member->check();
        if (!*facts.obstacle)
            CPLStrlcpy(facts.obstacle, member->obstacleToCells().c_str(), sizeof facts.obstacle);
    }
}

HyperlineTaken SharedJob::take(const char *folder, size_t batch, std::optional<IdRange> ids) const
{
    // Each batch costs several tasks, and every cell has to look into each. So they grow as they get more,
    // and small ones grow fast.
    constexpr double smallBatch = 64 << 20, fastGrowth = 1.3, slowGrowth = 1.02;
    const Map map = emptyMap(&layer_);
    CellJob job(first_.plan(), map, std::make_unique<FolderFiles>(folder));
    std::optional<IdRangeLayer> part;
    if (ids)
        part.emplace(dataset_.source(), layer_.source(), *ids);
    Reporter reporter(dataset_.driverName() + ", layer " + layer_.GetName(), false);
    BatchReader reader(part ? *part : layer_.source(), layer_.redrawing(), reporter);
    reader.restart({});
    std::vector<Batch> layers;
    double room = static_cast<double>(first_.plan().maxMemory), taken = 0;
    size_t count = 0;
    int64_t lastId = OGRNullFID;
    bool idsAscend = true;
    reader.readAll(map, layers, [&](double) {
        const int64_t id = layers[0].features.id(layers[0].features.size() - 1);
        idsAscend = idsAscend && id > lastId;
        lastId = id;
        const size_t memory = jobMemory(*map, layers);
        if (memory <= memoryBetweenTakes(first_.plan().maxMemory))
            return;
        taken += static_cast<double>(memory);
        const bool isFull = !ids && taken >= room;
        job.takeBatch(batch + count, layers[0], isFull);
        if (isFull) {
            count++;
            taken = 0;
            room *= room < smallBatch ? fastGrowth : slowGrowth;
        }
    });
    job.takeBatch(batch + count, layers[0], true);
    return {count + 1, idsAscend};
}

hl_cell_step SharedJob::plan(const char *folder, size_t batches, size_t step) const
{
    CellJob &job = *joined(folder);
    Reporter reporter(layer_.map().size() > 1 ? dataset_.driverName()
                                              : dataset_.driverName() + ", layer " + layer_.GetName(),
                      false);
    const hl_work work = reporter.work(1);
    hl_cell_step next = {};
    if (step == 0)
        hl_cells_begin(&job.cells(), batches);
    else
        job.files().call(hl_cells_go_to, &job.cells(), step);
    for (RedrawnLayer *member : layer_.map())
        member->redrawing().resetCounts();
    job.files().call(hl_cells_advance, &job.cells(), &work, &next);
    if (next.tasks)
        return next;
    hl_cells_note_counts(&job.cells(), &work);
    for (RedrawnLayer *member : layer_.map())
        member->reportOnce();
    return next;
}

void SharedJob::run(const char *folder, size_t step, size_t task) const
{
    CellJob &job = *joined(folder);
    const hl_work work = {first_.plan().threads};
    job.files().call(hl_cells_go_to, &job.cells(), step);
    job.files().call(hl_cells_run_task, &job.cells(), task, &work);
    dynamic_cast<FolderFiles &>(job.files()).closeRead();
}

void SharedJob::show(const char *folder, size_t step, size_t firstBatch, size_t endBatch) const
{
    const std::shared_ptr<CellJob> &job = joined(folder);
    job->files().call(hl_cells_go_to, &job->cells(), step);
    layer_.show(CellResult(job, firstBatch, endBatch));
}

template <class Body>
void onJob(GDALDatasetH dataset, int layer, Body body)
{
    const std::string place =
        std::string("GENERALIZE, layer ") + OGR_L_GetName(GDALDatasetGetLayer(dataset, layer));
    guarded(place.c_str(), [&] { body(SharedJob(dataset, layer)); });
}

} // namespace
} // namespace hyperline

using hyperline::onJob;

void HyperlineDescribeLayer(GDALDatasetH dataset, int layer, HyperlineLayerFacts *facts)
{
    onJob(dataset, layer, [&](const auto &job) { job.describe(*facts); });
}

void HyperlineTakeIds(GDALDatasetH dataset, int layer, const char *folder, size_t batch, int64_t firstId,
                      int64_t endId)
{
    onJob(dataset, layer, [&](const auto &job) {
        job.take(folder, batch, hyperline::IdRange{firstId, endId});
    });
}

void HyperlineTakeLayer(GDALDatasetH dataset, int layer, const char *folder, size_t batch,
                        HyperlineTaken *taken)
{
    onJob(dataset, layer, [&](const auto &job) { *taken = job.take(folder, batch, std::nullopt); });
}

void HyperlinePlanStep(GDALDatasetH dataset, int layer, const char *folder, size_t batches, size_t step,
                       hl_cell_step *next)
{
    onJob(dataset, layer, [&](const auto &job) { *next = job.plan(folder, batches, step); });
}

void HyperlineRunTask(GDALDatasetH dataset, int layer, const char *folder, size_t step, size_t task)
{
    onJob(dataset, layer, [&](const auto &job) { job.run(folder, step, task); });
}

void HyperlineShowResult(GDALDatasetH dataset, int layer, const char *folder, size_t step, size_t firstBatch,
                         size_t endBatch)
{
    onJob(dataset, layer, [&](const auto &job) { job.show(folder, step, firstBatch, endBatch); });
}

void HyperlineShowOnly(GDALDatasetH dataset, int layer)
{
    auto &own = *static_cast<hyperline::ProcessDataset *>(GDALDataset::FromHandle(dataset));
    own.showOnly(layer < 0 ? nullptr : own.layers()[static_cast<size_t>(layer)].get());
}
