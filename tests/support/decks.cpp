#include "tests/support/decks.h"

#include <catch2/catch.hpp>
#include <cstdlib>

#include "converters/probe.h"
#include "tests/support/soup.h"

namespace deckmesh::test {

Reading read_deck(const std::string& text, const std::string& name, const LoadOptions& options) {
  Reading result;
  Diagnostics diagnostics;
  try {
    result.model = parse_deck(text, name, options, diagnostics);
  } catch (const InputError& error) {
    result.errors = error.what();
  }
  for (const Diagnostic& diagnostic : diagnostics) result.warnings += to_string(diagnostic);
  return result;
}

Model model_of(const std::string& text, const std::string& name) {
  Reading reading = read_deck(text, name);
  INFO(reading.errors);
  REQUIRE(reading.errors.empty());
  return std::move(reading.model);
}

Assembly checked_assembly(const Model& model, const MeshOptions& options, Precision precision) {
  Diagnostics ignored;
  Assembly assembly = assemble(model, options, ignored, precision);
  for (const Part& part : assembly.parts) {
    INFO("part " << part.name);
    const Soup soup = soup_of(part.mesh);
    REQUIRE(flat_triangles(soup) == 0);
    if (!part.is_solid) continue;
    REQUIRE(open_edges(soup) == 0);
    REQUIRE(volume_of(soup) > 0);
  }
  return assembly;
}

std::map<std::string, double> volumes_of(const Model& model, const MeshOptions& options) {
  std::map<std::string, double> volumes;
  for (const Part& part : checked_assembly(model, options).parts) {
    volumes[part.name] = volume_of(soup_of(part.mesh));
  }
  return volumes;
}

std::vector<Finding> findings_of(const Model& model, const MeshOptions& options) {
  Diagnostics ignored;
  return check(model, options, ignored).findings;
}

unsigned random_runs(unsigned usual) {
  const char* factor = std::getenv("DECKMESH_LONG");
  return usual * (factor == nullptr ? 1 : std::stoi(factor));
}

double density_at(const Model& model, const Vec3& point) {
  const Holders holders = probe(model, {&point, 1}).front();
  return holders.empty() ? 0 : model.material_of(model.regions[holders.back()])->density.value();
}

const std::vector<std::pair<std::string, std::string>>& published_phantoms() {
  static const std::vector<std::pair<std::string, std::string>> all{
      {"head", "original/HeadPhantom.pha"},
      {"thorax", "original/ThoraxPhantom.pha"},
      {"abdomen", "aprict/AbdomenPhantom_fixed.pha"},
      {"hip", "aprict/HipPhantom.pha"},
      {"jaw", "aprict/JawPhantom.pha"},
      {"lung", "aprict/LungPhantom3Generations.pha"}};
  return all;
}

std::string owner_at(const Model& model, const Vec3& point) {
  const Holders holders = probe(model, {&point, 1}).front();
  return holders.empty() ? "" : model.regions[holders.back()].name;
}

}  // namespace deckmesh::test
