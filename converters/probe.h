#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "kernel/model.h"

namespace deckmesh {

/// The regions that hold each point, in order, from the analytic model. The last one owns the
/// point. Region i is object i + 1. Unbounded regions are not cropped.
using Holders = std::vector<Index>;
std::vector<Holders> probe(const Model& model, std::span<const Vec3> points);

/// Reads a table with columns x, y and z. Throws InputError.
std::vector<Vec3> load_points(const std::filesystem::path& path);
/// The same, and a unit in its header is converted to `unit`. `encoding` is that of `ReadOptions`.
std::vector<Vec3> load_points(const std::filesystem::path& path, const Unit& unit,
                              const std::string& encoding = "");

/// The forms that `deckmesh probe` prints: a row or an element for each point and its owner.
std::string probe_csv(const Model& model, std::span<const Vec3> points,
                      std::span<const Holders> holders);
std::string probe_json(const Model& model, std::span<const Vec3> points,
                       std::span<const Holders> holders);

}  // namespace deckmesh
