#pragma once

#include <array>

#include "kernel/part.h"

namespace deckmesh {

/// Red, green and blue from 0 to 1, in sRGB.
using Colour = std::array<double, 3>;

/// The name under which a part is coloured: its material's, or else its own.
const std::string& colour_key(const Part& part);

/// A colour that depends on the key alone, so a material looks the same in every file.
Colour colour_of(std::string_view key);

}  // namespace deckmesh
