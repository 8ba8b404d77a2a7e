#pragma once

#include <array>

#include "kernel/part.h"

namespace deckmesh {

/// Red, green and blue from 0 to 1, in sRGB.
using Colour = std::array<double, 3>;

/// The name under which a part is coloured: its material's, that of its kind, or else its own.
const std::string& colour_key(const Part& part);

/// That of its material, or else its own, if the deck gives one.
std::optional<Colour> given_colour(const Part& part);

/// If none is given, it depends on the key alone, so a material looks the same in every file.
Colour colour_of(const Part& part);

/// For one picture, where colours must differ more than they must last: the first ones are far
/// apart, and none is red, which marks faults.
Colour distinct_colour(std::size_t number);

/// "#RRGGBB".
std::string hex_of(const Colour& colour);

/// One channel, from sRGB to linear light and back.
double linear_of(double srgb);
double srgb_of(double linear);

}  // namespace deckmesh
