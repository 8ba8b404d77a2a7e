#include "tests/support/mesh_files.h"

#include <fmt/format.h>

#include <catch2/catch.hpp>

namespace deckmesh::test {

Triangles box_between(const Vec3& low, const Vec3& high) {
  const auto at = [&](unsigned i) {
    return Vec3{((i & 1U) != 0 ? high : low).x, ((i & 2U) != 0 ? high : low).y,
                ((i & 4U) != 0 ? high : low).z};
  };
  Triangles triangles;
  for (const auto& [a, b, c, d] : std::array<std::array<unsigned, 4>, 6>{
           {{0, 4, 6, 2}, {3, 7, 5, 1}, {0, 1, 5, 4}, {2, 6, 7, 3}, {0, 2, 3, 1}, {4, 5, 7, 6}}})
    triangles.insert(triangles.end(), {{at(a), at(b), at(c)}, {at(a), at(c), at(d)}});
  return triangles;
}

Triangles inside_out(Triangles triangles) {
  for (Corners& corners : triangles) std::swap(corners[1], corners[2]);
  return triangles;
}

Triangles operator+(Triangles first, const Triangles& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

std::string obj_of(const Triangles& triangles) {
  std::string text;
  for (const Corners& corners : triangles) {
    for (const Vec3& at : corners) text += fmt::format("v {} {} {}\n", at.x, at.y, at.z);
    text += "f -3 -2 -1\n";
  }
  return text;
}

std::string binary_stl_of(const Triangles& triangles) {
  std::string bytes(80, ' ');
  const auto put = [&](auto value) {
    bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
  };
  put(static_cast<std::uint32_t>(triangles.size()));
  for (const auto& [a, b, c] : triangles) {
    for (const Vec3& at : {Vec3{}, a, b, c})
      put(std::array{static_cast<float>(at.x), static_cast<float>(at.y), static_cast<float>(at.z)});
    put(std::uint16_t{0});
  }
  return bytes;
}

fs::path mesh_case(const std::string& name) {
  return project_folder() / "tests/cases/meshes" / name;
}

fs::path file_case(const std::string& name) {
  return project_folder() / "tests/cases/files" / name;
}

std::vector<double> Listing::volumes() const {
  std::vector<double> result;
  for (const auto& part : parts) {
    if (part["closed"] == true) result.push_back(part["volume"]);
  }
  return result;
}

std::vector<std::string> Listing::names() const {
  std::vector<std::string> result;
  for (const auto& part : parts) result.push_back(part["name"]);
  return result;
}

double Listing::millimetres() const {
  return std::map<std::string, double>{{"mm", 1}, {"cm", 10}, {"m", 1000}}.at(unit);
}

nlohmann::json report_of(const Sandbox& box, std::vector<std::string> arguments) {
  arguments.insert(arguments.begin(), {"check", "--json"});
  const Outcome outcome = box.deckmesh(arguments);
  INFO(outcome.err);
  REQUIRE(outcome.status <= 1);
  nlohmann::json report = nlohmann::json::parse(outcome.out);
  CHECK(report["ok"] == (outcome.status == 0));
  return report;
}

std::vector<nlohmann::json> errors_of(const Sandbox& box, std::vector<std::string> arguments) {
  std::vector<nlohmann::json> findings = report_of(box, std::move(arguments))["findings"];
  std::erase_if(findings,
                [](const nlohmann::json& finding) { return finding["severity"] != "error"; });
  return findings;
}

Listing listing_of(const Sandbox& box, std::vector<std::string> arguments) {
  arguments.insert(arguments.begin(), {"info", "--json"});
  const Outcome outcome = box.deckmesh(arguments);
  INFO(outcome.err);
  REQUIRE(outcome.status == 0);
  const auto whole = nlohmann::json::parse(outcome.out);
  return {whole["parts"], whole["bounds"], whole["unit"], outcome.err};
}

}  // namespace deckmesh::test
