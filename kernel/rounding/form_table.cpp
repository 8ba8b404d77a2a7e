#include "kernel/rounding/form_table.h"

#include <bit>

#include "kernel/rounding/rounding.h"

namespace deckmesh {
namespace {

/// The even spacing at which single precision holds every number up to `reach`. Finer steps near
/// zero would keep the noise that makes equal meshes differ.
double grid_step(double reach) {
  return std::ldexp(1.0, std::ilogb(std::max(1.01 * reach, 1e-25)) - 23);
}

/// In the order in which they come, so that equal meshes have equal numbers.
void renumber_surfaces(Mesh& mesh) {
  std::unordered_map<Index, Index> numbers;
  std::pair<Index, Index> last{no_index, 0};
  for (Finish& finish : mesh.finishes) {
    if (finish.surface != last.first)
      last = *numbers.try_emplace(finish.surface, numbers.size()).first;
    finish.surface = last.second;
  }
}

std::size_t hash_of(const Mesh& mesh) {
  std::uint64_t hash = mesh.triangles.size();
  for (const Vec3& vertex : mesh.vertices) {
    hash ^= std::bit_cast<std::uint64_t>(vertex.x + 3 * vertex.y + 7 * vertex.z);
    hash = (hash ^ (hash >> 32)) * 0x9E3779B97F4A7C15U;
  }
  return hash;
}

}  // namespace

PlacedForm FormTable::place(Mesh mesh) {
  const Bounds bounds = bounds_of(mesh);
  const Vec3 centre = bounds.empty() ? Vec3{} : bounds.centre();
  for (int axis = 0; axis < 3 && !bounds.empty(); ++axis) {
    const double step = grid_step(bounds.high[axis] - centre[axis]);
    for (Vec3& vertex : mesh.vertices)
      vertex[axis] = std::rint((vertex[axis] - centre[axis]) / step) * step + 0.0;
  }
  renumber_surfaces(mesh);
  PlacedForm result{nullptr, {centre}};
  const std::size_t hash = hash_of(mesh);
  const auto find = [&] {
    for (auto [entry, last] = entries_.equal_range(hash); entry != last && !result.form; ++entry) {
      const Mesh& key = *entry->second.key;
      if (key.vertices == mesh.vertices && key.triangles == mesh.triangles &&
          key.finishes == mesh.finishes)
        result.form = entry->second.form;
    }
    return result.form != nullptr;
  };
  std::unique_lock lock(mutex_);
  if (find()) return result;
  lock.unlock();
  const Mesh repaired =
      rounded(mesh, bounds_of(mesh).magnitude(), Precision::float32, reach_, Touches::kept_apart);
  const bool is_same = std::ranges::equal(mesh.triangles, repaired.triangles,
                                          [&](const Triangle& a, const Triangle& b) {
                                            return mesh.corners(a) == repaired.corners(b);
                                          }) &&
                       mesh.vertices.size() == repaired.vertices.size();
  // Copies have no spare room.
  Entry entry{std::make_shared<const Mesh>(mesh), nullptr};
  entry.form = is_same ? entry.key : std::make_shared<const Mesh>(repaired);
  lock.lock();
  if (!find()) result.form = entries_.emplace(hash, std::move(entry))->second.form;
  return result;
}

double rounding_error_of(const PlacedForm& placed) {
  if (placed.form->vertices.empty()) return 0;
  const Vec3 reach = bounds_of(*placed.form).high;
  return length(stretched({grid_step(reach.x), grid_step(reach.y), grid_step(reach.z)},
                          placed.stretch)) /
         2;
}

}  // namespace deckmesh
