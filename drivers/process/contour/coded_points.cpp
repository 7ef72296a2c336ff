#include "process/contour/coded_points.h"

#include <hyperline/field_codes.h>

#include "common/fields.h"

namespace hyperline
{

size_t CodedPoints::columnOf(const Table &table) const
{
    if (field_)
        return table.column("CODE_FIELD", field_);
    for (size_t column = 0; column < hl_table_column_count(table.get()); column++)
        if (hl_is_description_name(hl_table_column_name(table.get(), column)))
            return column;
    throw Failure("BREAKLINE_CODES needs the points' descriptions: name their column with CODE_FIELD, or end "
                  "COLUMNS with D");
}

int CodedPoints::fieldOf(const OGRFeatureDefn &fields) const
{
    if (field_)
        return namedField(fields, "CODE_FIELD", field_);
    for (int field = 0; field < fields.GetFieldCount(); field++)
        if (hl_is_description_name(fields.GetFieldDefn(field)->GetNameRef()))
            return field;
    throw Failure("BREAKLINE_CODES needs the points' descriptions: name their field with CODE_FIELD; " +
                  listOfFields(fields));
}

void CodedPoints::add(hl_point point, double z, const char *description)
{
    points_.push_back(point);
    z_.push_back(z);
    descriptions_.emplace_back(description);
}

Shapes CodedPoints::breaklines(const hl_shapes *others, const hl_work &work) const
{
    Shapes lines = newShapes();
    for (size_t shape = 0; others && shape < hl_shapes_count(others); shape++)
        for (size_t part = 0; part < hl_shapes_part_count(others, shape); part++)
            call(hl_shapes_add_line, lines.get(), hl_shapes_id(others, shape),
                 hl_shapes_part(others, shape, part, nullptr));
    std::vector<const char *> texts;
    texts.reserve(descriptions_.size());
    for (const std::string &description : descriptions_)
        texts.push_back(description.c_str());
    call(hl_join_coded_points, hl_path{points_.data(), points_.size(), z_.data(), nullptr}, texts.data(),
         patterns_, &work, lines.get());
    return lines;
}

} // namespace hyperline
