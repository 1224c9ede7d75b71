// A dot plot, and its picture as SVG.

#pragma once

#include <string>

#include "axis.hpp"
#include "raster.hpp"

struct Plot {
    Axis reference;
    Axis queries;
    Raster raster;
};

/// The reference runs to the right, and the queries run up. The size is bounded by that of the raster.
std::string to_svg(const Plot &plot);
