#pragma once

#include "kernel/proximity/pair.h"

namespace deckmesh::proximity {

/// The shortest straight move of the second after which the two only touch at one of their clashes.
/// What lies nearer to another of them does not count.
///
/// For two convex solids it is certain. For others it is the best of a search, and so may be too
/// long, but never too short.
Vec3 freeing_move(const Pair& pair, std::span<const Clash> clashes, std::size_t which);

}  // namespace deckmesh::proximity
