#include "hpk/attribute_filter.h"

#include <ogr_p.h>

#include <cmath>
#include <string_view>

namespace hyperline
{

AttributeFilter::AttributeFilter(OGRFeatureQuery &query, const OGRFeatureDefn &definition,
                                 const std::vector<size_t> &columns)
    : root_(*static_cast<const swq_expr_node *>(query.GetSWQExpr())), used_(columns.size())
{
    for (size_t i = 0; i < columns.size(); i++)
        columns_.push_back({columns[i], definition.GetFieldDefn(static_cast<int>(i))->GetType()});
    survey(root_, definition);
}

void AttributeFilter::survey(const swq_expr_node &node, const OGRFeatureDefn &definition)
{
    // GDAL numbers the fields, its special fields, the geometries, and last the id under its column's name.
    const int fields = definition.GetFieldCount();
    const int namedId = fields + SPECIAL_FIELD_COUNT + definition.GetGeomFieldCount();
    if (node.eNodeType == SNT_COLUMN && node.field_index >= 0 && node.field_index < fields)
        used_[static_cast<size_t>(node.field_index)] = true;
    else if (node.eNodeType == SNT_COLUMN)
        needsWholeFeature_ |= node.field_index != fields + SPF_FID && node.field_index != namedId;
    for (int i = 0; node.eNodeType == SNT_OPERATION && i < node.nSubExprCount; i++)
        survey(*node.papoSubExpr[i], definition);
}

bool AttributeFilter::uses(int field) const
{
    return static_cast<size_t>(field) < used_.size() && used_[static_cast<size_t>(field)];
}

template <class Number>
static int orderOf(Number a, Number b)
{
    return (a > b) - (a < b);
}

// OGR SQL ignores letter case, and has a rule of its own for texts that end like a time or its zone.
static std::optional<int> orderOfTexts(std::string_view value, std::string_view constant)
{
    const size_t size = constant.size();
    if (size > 3 && (constant[size - 3] == ':' || constant[size - 3] == '+'))
        return std::nullopt;
    const int order = STRNCASECMP(value.data(), constant.data(), std::min(value.size(), size));
    return order ? order : orderOf(value.size(), size);
}

// How a value compares with a constant, where that is beyond doubt.
static std::optional<int> compare(const hl_hpk_value &value, OGRFieldType type, const swq_expr_node &constant)
{
    if (constant.eNodeType != SNT_CONSTANT || constant.is_null)
        return std::nullopt;
    if ((type == OFTInteger || type == OFTInteger64) && SWQ_IS_INTEGER(constant.field_type))
        return orderOf<int64_t>(value.integer, constant.int_value);
    if (type == OFTReal && constant.field_type == SWQ_FLOAT && !std::isnan(value.real))
        return orderOf(value.real, constant.float_value);
    if (type == OFTString && constant.field_type == SWQ_STRING)
        return orderOfTexts({static_cast<const char *>(value.data), value.size}, constant.string_value);
    return std::nullopt;
}

static bool comparisonMayHold(const swq_expr_node &node, const hl_hpk_value &value, OGRFieldType type)
{
    // An order that is in doubt counts as the one that lets the feature through.
    const auto order = [&](int operand, int inDoubt) {
        return compare(value, type, *node.papoSubExpr[operand]).value_or(inDoubt);
    };
    switch (node.nOperation) {
    case SWQ_EQ:
    case SWQ_IN:
        for (int i = 1; i < node.nSubExprCount; i++)
            if (order(i, 0) == 0)
                return true;
        return false;
    case SWQ_NE:
        return order(1, 1) != 0;
    case SWQ_LT:
        return order(1, -1) < 0;
    case SWQ_LE:
        return order(1, 0) <= 0;
    case SWQ_GT:
        return order(1, 1) > 0;
    case SWQ_GE:
        return order(1, 0) >= 0;
    case SWQ_BETWEEN:
        return order(1, 0) >= 0 && order(2, 0) <= 0;
    default:
        return true;
    }
}

bool AttributeFilter::mayHold(const swq_expr_node &node, const hl_hpk_feature &stored) const
{
    if (node.eNodeType != SNT_OPERATION || node.nSubExprCount < 2)
        return true;
    swq_expr_node **operands = node.papoSubExpr;
    const auto mayHoldToo = [&](const swq_expr_node *operand) { return mayHold(*operand, stored); };
    if (node.nOperation == SWQ_AND)
        return std::all_of(operands, operands + node.nSubExprCount, mayHoldToo);
    if (node.nOperation == SWQ_OR)
        return std::any_of(operands, operands + node.nSubExprCount, mayHoldToo);
    if (operands[0]->eNodeType != SNT_COLUMN || !uses(operands[0]->field_index))
        return true;
    const Column &column = columns_[static_cast<size_t>(operands[0]->field_index)];
    const hl_hpk_value &value = stored.fields[column.number];
    return value.state != HL_HPK_SET || comparisonMayHold(node, value, column.type);
}

} // namespace hyperline
