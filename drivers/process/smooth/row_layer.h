// The rows of a table as points, with a field for each column.
#pragma once

#include "process/shared/derived_layer.h"
#include "process/shared/point_table.h"

namespace hyperline
{

class RowLayer final : public DerivedLayer
{
  public:
    RowLayer(ProcessDataset &dataset, std::unique_ptr<Table> table);

  private:
    void addColumn(size_t column);
    void rewind() override { next_ = 0; }
    Feature produce() override;

    const std::unique_ptr<Table> table_;
    const std::vector<hl_point> points_;
    std::vector<double> heights_;              // empty if there are none
    std::vector<std::vector<double>> numbers_; // for each column; empty for one of text
    size_t next_ = 0;
};

} // namespace hyperline
