// Takes from each mesh of a folder (0.off, 1.off, ...) the later ones whose boxes meet it, by
// CGAL's corefinement. Prints the seconds that the booleans took, and how many of them were
// refused.

#include <CGAL/Exact_predicates_exact_constructions_kernel.h>
#include <CGAL/Polygon_mesh_processing/bbox.h>
#include <CGAL/Polygon_mesh_processing/corefinement.h>
#include <CGAL/Surface_mesh.h>

#include <chrono>
#include <filesystem>
#include <iostream>

namespace {

namespace processing = CGAL::Polygon_mesh_processing;
using Mesh = CGAL::Surface_mesh<CGAL::Exact_predicates_exact_constructions_kernel::Point_3>;

void subtract_all(const std::filesystem::path& folder) {
  std::vector<Mesh> meshes;
  std::vector<CGAL::Bbox_3> boxes;
  for (Mesh mesh; CGAL::IO::read_OFF(folder / (std::to_string(meshes.size()) + ".off"), mesh);
       mesh.clear()) {
    meshes.push_back(mesh);
    boxes.push_back(processing::bbox(mesh));
  }

  const auto start = std::chrono::steady_clock::now();
  int refused = 0;
  for (std::size_t i = 0; i < meshes.size(); ++i) {
    for (std::size_t j = i + 1; j < meshes.size() && !meshes[i].is_empty(); ++j) {
      if (!CGAL::do_overlap(boxes[i], boxes[j])) continue;
      // Corefinement cuts both of its inputs.
      Mesh later = meshes[j];
      refused += processing::corefine_and_compute_difference(meshes[i], later, meshes[i]) ? 0 : 1;
    }
  }
  std::cout << std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count()
            << ' ' << refused << '\n';
}

}  // namespace

int main(int argc, char** argv) {
  try {
    if (argc == 2) subtract_all(argv[1]);
    return argc == 2 ? 0 : 2;
  } catch (...) {
    return 3;
  }
}
