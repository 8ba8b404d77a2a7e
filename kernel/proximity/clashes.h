#pragma once

#include "kernel/proximity/pair.h"

namespace deckmesh::proximity {

/// The separate places where solid chunks overlap, given the couples that do so by more than
/// rounding. The volumes are within about 1e-4 of the true ones. Nothing comes of it if the exact
/// kernel is needed, as it is where entities of one object share the place.
std::optional<std::vector<Clash>> clashes_among(const Pair& pair, std::span<const Couple> couples,
                                                const std::optional<Bounds>& crop);

/// Roughly the volume that a couple shares.
double shared_volume(const Couple& couple);

}  // namespace deckmesh::proximity
