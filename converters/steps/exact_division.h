#pragma once

#include "converters/steps/partitioned_solids.h"
#include "kernel/space/engines.h"

namespace deckmesh {

/// Space, divided among the parts as the options ask, before anything is rounded.
Division divide_exactly(const Scope& scope, std::span<const Part> parts,
                        std::span<const Index> part_of_region, const SolidsJob& job,
                        const Onlooker& onlooker);

/// The size of each part's coordinates: that of its smallest region.
std::vector<double> sizes_of_parts(const Scope& scope, std::span<const Index> part_of_region,
                                   std::size_t part_count);

/// Roughly what each part would gain if its facets were the true surfaces.
std::vector<double> shortfalls_of(const Division& division, std::size_t part_count);

}  // namespace deckmesh
