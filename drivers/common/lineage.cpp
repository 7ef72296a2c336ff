#include "common/lineage.h"

#include <algorithm>
#include <atomic>
#include <mutex>
#include <tuple>

#include "common/geometry.h"

namespace hyperline::Lineage
{
namespace
{

constexpr size_t mostRemembered = 32;

struct Memory {
    std::mutex mutex;
    std::vector<hl_hpk_packing> packings;
    std::atomic<unsigned> generation = 0;
};

Memory &memory()
{
    static Memory shared;
    return shared;
}

auto keyOf(const hl_hpk_packing &h)
{
    return std::tuple(h.bound.value, h.bound.unit, h.z_bound, h.m_bound, h.lattice, h.spherical,
                      h.z_tolerance, h.m_tolerance);
}

} // namespace

void remember(const hl_hpk_packing &packing)
{
    const std::lock_guard lock(memory().mutex);
    std::vector<hl_hpk_packing> &list = memory().packings;
    list.erase(std::remove_if(list.begin(), list.end(),
                              [&](const hl_hpk_packing &other) { return keyOf(other) == keyOf(packing); }),
               list.end());
    list.insert(list.begin(), packing);
    list.resize(std::min(list.size(), mostRemembered));
    memory().generation++;
}

unsigned generation()
{
    return memory().generation;
}

std::vector<hl_hpk_packing> remembered()
{
    const std::lock_guard lock(memory().mutex);
    return memory().packings;
}

std::string lastPackingOf(const hl_hpk_packing &packing)
{
    return CPLSPrintf("%.17g/%s/%.17g/%.17g", packing.lattice, packing.spherical ? "SPHERE" : "PLANE",
                      packing.z_tolerance, packing.m_tolerance);
}

std::optional<hl_hpk_packing> declaredBy(CSLConstList metadata)
{
    Bytes report;
    for (const char *key : {"TOLERANCE", "Z_TOLERANCE", "M_TOLERANCE", "PACKING_FACTOR"})
        if (const char *value = CSLFetchNameValue(metadata, key))
            hl_property_add(&report, key, value);
    hl_hpk_packing packing;
    if (!hl_hpk_packing_from_report(&report, &packing))
        return std::nullopt;
    const CPLStringList words(CSLTokenizeString2(CSLFetchNameValueDef(metadata, lastPackingKey, ""), "/", 0));
    hl_hpk_packing whole = packing;
    const auto read = [&](int word, double &number, double least) {
        return hl_parse_number(words[word], &number) && number >= least && number <= 1e100;
    };
    if (words.size() != 4 || !read(0, whole.lattice, 1e-100) || !read(2, whole.z_tolerance, 0) ||
        !read(3, whole.m_tolerance, 0))
        return packing;
    whole.spherical = EQUAL(words[1], "SPHERE");
    return whole;
}

} // namespace hyperline::Lineage
