#pragma once

#include <map>
#include <string>

#include "converters/assemble.h"
#include "converters/check.h"
#include "converters/load.h"

namespace deckmesh::test {

/// A deck that was read from text, with all that was said about it as the program would print it.
struct Reading {
  Model model;
  std::string warnings;
  std::string errors;
};

Reading read_deck(const std::string& text, const std::string& name = "deck.pha",
                  const LoadOptions& options = {});
/// Fails the test if the deck has an error.
Model model_of(const std::string& text, const std::string& name = "deck.pha");

/// Fails the test unless every solid is closed, outward and free of flat triangles.
Assembly checked_assembly(const Model& model, const MeshOptions& options = {},
                          Precision precision = Precision::float64);
/// The same, as the volume of each part by name.
std::map<std::string, double> volumes_of(const Model& model, const MeshOptions& options = {});

std::vector<Finding> findings_of(const Model& model, const MeshOptions& options = {});

/// How many random inputs to try. DECKMESH_LONG=100 makes it a hundred times the usual.
unsigned random_runs(unsigned usual);

/// The name of the region at a point of the analytic model, or nothing.
std::string owner_at(const Model& model, const Vec3& point);

/// Zero where there is no region.
double density_at(const Model& model, const Vec3& point);

/// The six FORBILD phantoms: the name of their answers, and their file among the shared decks.
const std::vector<std::pair<std::string, std::string>>& published_phantoms();

}  // namespace deckmesh::test
