#pragma once

#include <filesystem>
#include <nlohmann/json.hpp>

#include "tests/support/files.h"
#include "tests/support/soup.h"

// Small mesh files, and what the program makes of them.
namespace deckmesh::test {

using Triangles = std::vector<Corners>;

/// Two triangles for each side, in the order -x, +x, -y, +y, -z, +z. They face outward.
Triangles box_between(const Vec3& low, const Vec3& high);
Triangles inside_out(Triangles triangles);
Triangles operator+(Triangles first, const Triangles& second);

/// With all the digits, and vertices of its own for each triangle.
std::string obj_of(const Triangles& triangles);
std::string binary_stl_of(const Triangles& triangles);

/// A file of tests/cases/meshes, and one of tests/cases/files.
fs::path mesh_case(const std::string& name);
fs::path file_case(const std::string& name);

/// What `check --json` says. Fails the test unless the exit status agrees with it.
nlohmann::json report_of(const Sandbox& box, std::vector<std::string> arguments);
/// The errors among its findings.
std::vector<nlohmann::json> errors_of(const Sandbox& box, std::vector<std::string> arguments);

/// What `info --json` says.
struct Listing {
  nlohmann::json parts;
  nlohmann::json bounds;
  std::string unit;
  std::string remarks;

  /// Of the closed parts, in their order.
  std::vector<double> volumes() const;
  std::vector<std::string> names() const;
  /// The length of its unit.
  double millimetres() const;
};
/// Fails the test if the program does.
Listing listing_of(const Sandbox& box, std::vector<std::string> arguments);

}  // namespace deckmesh::test
