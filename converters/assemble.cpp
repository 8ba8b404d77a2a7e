#include "converters/assemble.h"

#include "converters/steps/assembler.h"
#include "kernel/geometry/angles.h"
#include "kernel/rounding/form_table.h"

namespace deckmesh {

std::optional<LeastAngle> least_angle_in(const Assembly& assembly) {
  std::optional<LeastAngle> least;
  double slivers = 0;
  double all = 0;
  for (const Part& part : assembly.parts) {
    const auto& [form, frame, stretch] = part.placed;
    const Mesh& mesh = form ? *form : part.mesh;
    for (const Triangle& triangle : mesh.triangles) {
      std::array<Vec3, 3> at = mesh.corners(triangle);
      for (Vec3& corner : at) corner = frame.to_world(stretched(corner, stretch));
      const auto side = [&](int i) { return length(at[(i + 1) % 3] - at[(i + 2) % 3]); };
      const int tip = dominant_axis({1 / side(0), 1 / side(1), 1 / side(2)});
      const double angle =
          degrees(length(corner_normal(at[(tip + 1) % 3] - at[tip], at[(tip + 2) % 3] - at[tip])));
      if (!least || angle < least->degrees) least = {angle, at[tip], part.name};
      slivers += angle < 10 ? 1 : 0;
      ++all;
    }
  }
  if (least) least->share_of_slivers = slivers / all;
  return least;
}

Assembly assemble(const Model& model, const MeshOptions& options, Diagnostics& diagnostics,
                  Precision precision) {
  return assemble_for({.precision = precision, .lines = true}, prepare(model, options, diagnostics),
                      options, diagnostics);
}

}  // namespace deckmesh
