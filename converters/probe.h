#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "kernel/model.h"

namespace deckmesh {

/// The region that owns each point, or `no_index`, from the analytic model. Region i is object i
/// + 1.
std::vector<Index> probe(const Model& model, std::span<const Vec3> points);

/// Reads a table with columns x, y and z. Throws InputError.
std::vector<Vec3> load_points(const std::filesystem::path& path);

/// The forms that `deckmesh probe` prints: a row or an element for each point and its owner.
std::string probe_csv(const Model& model, std::span<const Vec3> points,
                      std::span<const Index> owners);
std::string probe_json(const Model& model, std::span<const Vec3> points,
                       std::span<const Index> owners);

}  // namespace deckmesh
