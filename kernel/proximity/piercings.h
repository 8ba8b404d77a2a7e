#pragma once

#include "kernel/proximity/pair.h"

namespace deckmesh::proximity {

/// The separate places where an open surface of one body runs through the other, or through an open
/// surface of it, by more than rounding.
std::vector<Clash> piercings_of(const Pair& pair, const std::optional<Bounds>& crop);

}  // namespace deckmesh::proximity
