// OGR style strings, as the options of a plot's layer.
#pragma once

#include <string>
#include <vector>

namespace hyperline
{

struct StyleString {
    // The parts that have no counterpart on a plotter are passed over.
    explicit StyleString(const char *text);

    std::vector<std::string> options; // KEY=VALUE
    std::string label;                // text, or {field}
};

} // namespace hyperline
