// Random models on a coarse grid, so that shared planes, tangency and equal shapes are the rule.

#include <catch2/catch.hpp>
#include <random>

#include "converters/probe.h"
#include "kernel/analytic/analytic.h"
#include "tests/support/decks.h"
#include "tests/support/soup.h"

namespace deckmesh::test {
namespace {

class RandomModel {
 public:
  explicit RandomModel(unsigned seed) : random_(seed), step_(seed % 2 == 0 ? 1 : 0.1) {}

  Model make(int regions) {
    for (int i = 0; i < regions; ++i) {
      model_.regions.push_back(
          {std::to_string(i), all_of({inside_or_on(bounded_shape()), expression(2)})});
    }
    return model_;
  }

  double step() const { return step_; }
  Vec3 any_point() {
    std::uniform_real_distribution<double> coordinate(-3 * step_, 3 * step_);
    return {coordinate(random_), coordinate(random_), coordinate(random_)};
  }

 private:
  int whole(int low, int high) { return low + static_cast<int>(random_() % (high - low + 1)); }
  double size() { return step_ * whole(1, 2); }
  Vec3 grid(int reach) {
    return {1.0 * whole(-reach, reach), 1.0 * whole(-reach, reach), 1.0 * whole(-reach, reach)};
  }
  Vec3 direction() {
    const Vec3 oblique = grid(1);
    return whole(0, 2) > 0 || oblique == Vec3{} ? unit_vector(whole(0, 2)) : normalized(oblique);
  }
  Frame frame() {
    const Vec3 origin = step_ * grid(1);
    return frame_along(direction(), origin);
  }

  /// A box whose top is pushed in to its middle. Its flat sides have edges between coplanar faces.
  Polyhedron dented_box() {
    const Vec3 centre = step_ * grid(1);
    const Vec3 half{size(), size(), size()};
    Mesh mesh;
    for (const double z : {-half.z, half.z}) {
      for (const auto& [x, y] : {std::pair{-1, -1}, {1, -1}, {1, 1}, {-1, 1}}) {
        mesh.vertices.push_back(centre + Vec3{x * half.x, y * half.y, z});
      }
    }
    mesh.vertices.push_back(centre);
    mesh.triangles = {{0, 2, 1}, {0, 3, 2}};
    for (Index i = 0; i < 4; ++i) {
      const Index j = (i + 1) % 4;
      mesh.triangles.insert(mesh.triangles.end(),
                            {{i, j, j + 4}, {i, j + 4, i + 4}, {i + 4, j + 4, 8}});
    }
    return {mesh};
  }

  Index bounded_shape() {
    switch (whole(0, 6)) {
      case 0:
        return model_.add(Box{frame(), {size(), size(), size()}});
      case 1: {
        const double radius = size();
        return model_.add(Ellipsoid{frame(), {radius, radius, size()}});
      }
      case 2:
        return model_.add(Cylinder{frame(), size(), size(), 2 * size()});
      case 3:
        return model_.add(Cone{frame(), size(), step_ * whole(0, 2), 2 * size()});
      case 4:
        return model_.add(
            Tetrahedron{{step_ * grid(2), step_ * grid(2), step_ * grid(2), step_ * grid(2)}});
      case 5:
        return model_.add(dented_box());
      default:
        return model_.shapes.empty() || std::holds_alternative<HalfSpace>(model_.shapes.back())
                   ? bounded_shape()
                   : model_.add(model_.shapes.back());
    }
  }

  Expression expression(int depth) {
    switch (whole(0, depth == 0 ? 2 : 7)) {
      case 0:
      case 1: {
        const Vec3 normal = (whole(0, 1) == 0 ? 1.0 : -1.0) * direction();
        return inside_or_on(model_.add(HalfSpace{normal, dot(normal, step_ * grid(1))}));
      }
      case 2:
        return complement(inside(bounded_shape()));
      case 3:
        return any_of({expression(depth - 1), expression(depth - 1)});
      case 4:
        return complement(expression(depth - 1));
      default:
        return all_of({});
    }
  }

  std::mt19937 random_;
  double step_;
  Model model_;
};

TEST_CASE("Meshes of random models agree with the analytic model") {
  const unsigned seed = GENERATE(range(0U, random_runs(200)));
  CAPTURE(seed);
  RandomModel random(seed);
  const Model model = random.make(5);
  const double tolerance = 0.05 * random.step();
  const Assembly assembly =
      checked_assembly(model, {.tolerance = tolerance, .angle = 45},
                       seed % 4 < 2 ? Precision::float64 : Precision::float32);

  std::vector<Soup> soups;
  soups.reserve(assembly.parts.size());
  for (const Part& part : assembly.parts) soups.push_back(soup_of(part.mesh));
  for (int i = 0; i < 50; ++i) {
    const Vec3 point = random.any_point();
    // Faceting may move any surface by the tolerance, also one that bounds no part.
    const auto is_near = [&](const Shape& shape) {
      return std::ranges::any_of(
          corners_of(Bounds{point, point}.padded(2 * tolerance), {}),
          [&](const Vec3& p) { return side_of(shape, p) != side_of(shape, point); });
    };
    if (std::ranges::any_of(model.shapes, is_near)) continue;
    std::string holders;
    for (std::size_t part = 0; part < soups.size(); ++part) {
      if (PointJudge(soups[part]).winding(point) != 0) holders += assembly.parts[part].name;
    }
    CAPTURE(point.x, point.y, point.z);
    REQUIRE(holders == owner_at(model, point));
  }
}

TEST_CASE("The engines agree on random models") {
  const unsigned seed = GENERATE(range(0U, random_runs(40)));
  CAPTURE(seed);
  RandomModel random(seed);
  const Model model = random.make(3);
  MeshOptions options{.tolerance = random.step(), .angle = 90};
  auto first = volumes_of(model, options);
  options.engine = Engine::nef;
  auto second = volumes_of(model, options);
  for (const Region& region : model.regions) {
    CHECK(first[region.name] == Approx(second[region.name]).epsilon(1e-10).margin(1e-12));
  }
}

}  // namespace
}  // namespace deckmesh::test
