#pragma once

#include <functional>
#include <span>

namespace deckmesh {

/// `parallel_for` over items with these rough costs. The few that are much of the whole go first,
/// or one of them might keep a thread busy alone at the end. The others keep their order.
void parallel_for_uneven(std::span<const double> costs,
                         const std::function<void(std::size_t)>& work);

}  // namespace deckmesh
