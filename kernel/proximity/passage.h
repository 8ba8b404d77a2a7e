#pragma once

#include "kernel/proximity/lumps.h"

// One object passes right through another if it sticks out of it on two sides. The surface of the
// other then crosses it in two separate patches.
namespace deckmesh::proximity {

/// For a group of overlaps that are one place, and were made with this tolerance.
bool passes_through(const Pair& pair, std::span<const Overlap> overlaps,
                    std::span<const Index> group, double tolerance);

/// Each patch of one surface is given as the sum of its area vectors.
bool is_crossed_twice(std::span<const Vec3> patches);

}  // namespace deckmesh::proximity
