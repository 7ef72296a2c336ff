// Failures travel as exceptions inside the drivers, and leave as GDAL errors.
#pragma once

#include <cpl_error.h>
#include <hyperline/base.h>
#include <ogr_core.h>

#include <stdexcept>
#include <string>

namespace hyperline
{

using Failure = std::runtime_error;

// Calls a library function whose last parameter is its hl_error, and throws if it fails.
template <class Function, class... Arguments>
void call(Function function, Arguments... arguments)
{
    hl_error error;
    if (function(arguments..., &error) != HL_OK)
        throw Failure(error.message);
}

// The barrier that every entry from GDAL goes through. Returns false once it has raised an error that names
// `place`.
template <class Body>
bool guarded(const char *place, Body body) noexcept
{
    try {
        body();
        return true;
    } catch (const std::bad_alloc &) {
        CPLError(CE_Failure, CPLE_OutOfMemory, "%s: out of memory", place);
    } catch (const std::exception &failure) {
        CPLError(CE_Failure, CPLE_AppDefined, "%s: %s", place, failure.what());
    }
    return false;
}

template <class Body>
OGRErr attempt(const char *place, Body body) noexcept
{
    return guarded(place, body) ? OGRERR_NONE : OGRERR_FAILURE;
}

} // namespace hyperline
