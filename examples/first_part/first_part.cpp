// Loads a deck, checks it, and measures its first part with CGAL.

#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/Polygon_mesh_processing/measure.h>

#include <iostream>

#include "converters/check.h"
#include "converters/load.h"
#include "converters/surface_mesh.h"

int main(int argc, char** argv) try {
  if (argc != 2) throw std::invalid_argument("usage: first_part DECK");
  deckmesh::Diagnostics warnings;
  const deckmesh::Model model = deckmesh::load_deck(argv[1], {}, warnings);
  for (const deckmesh::Finding& finding : deckmesh::check(model, {}, warnings).findings)
    std::cout << finding.rule << ": " << finding.message << '\n';

  const deckmesh::Part part = deckmesh::assemble(model, {}, warnings).parts.at(0);
  const auto mesh = deckmesh::to_surface_mesh<CGAL::Epick::Point_3>(part);
  std::cout << part.name << (CGAL::is_closed(mesh) ? " is closed" : " is open")
            << " and has a volume of " << CGAL::Polygon_mesh_processing::volume(mesh) << '\n';
  for (const deckmesh::Diagnostic& warning : warnings) std::cerr << to_string(warning);
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
