#include <fmt/format.h>

#include "formats/readers/dump/entities.h"
#include "kernel/mending/mend.h"
#include "kernel/meshes/face_mesh.h"
#include "kernel/meshes/filling.h"
#include "kernel/support/number_table.h"

namespace deckmesh::dump {
namespace {

class FaceReader {
 public:
  FaceReader(Scanner& scanner, const std::vector<Vec3>& points)
      : scanner_(scanner), points_(points) {}

  Mesh read(std::size_t count) {
    for (std::size_t i = 0; i < count; ++i) read_loop();
    add_face();
    split_backs_as_fronts();
    return std::move(mesh_);
  }

 private:
  struct Face {
    /// Of its corners, in any order.
    std::uint64_t hash = 0;
    std::size_t first_triangle = 0;
    std::size_t triangle_count = 0;

    auto operator<=>(const Face&) const = default;
  };

  /// A face that is given from both sides is known as such only if both have the same triangles.
  void split_backs_as_fronts() {
    const auto area_of = [&](const Face& face) {
      Vec3 sum;
      for (std::size_t i = 0; i < face.triangle_count; ++i) {
        const auto [a, b, c] = mesh_.corners(mesh_.triangles[face.first_triangle + i]);
        sum = sum + cross(b - a, c - a);
      }
      return sum;
    };
    std::ranges::sort(faces_);
    for (std::size_t i = 1; i < faces_.size(); ++i) {
      const Face& front = faces_[i - 1];
      const Face& back = faces_[i];
      if (front.hash != back.hash || front.triangle_count != back.triangle_count ||
          length(area_of(front) + area_of(back)) > 1e-9 * length(area_of(front)))
        continue;
      for (std::size_t k = 0; k < back.triangle_count; ++k) {
        mesh_.triangles[back.first_triangle + k] = mesh_.triangles[front.first_triangle + k];
        mesh_.finishes[back.first_triangle + k] = mesh_.finishes[front.first_triangle + k];
        turn_over(mesh_, back.first_triangle + k);
      }
    }
  }

  void read_loop() {
    const std::size_t size = scanner_.count("the number of corners of a face");
    const std::string_view place = scanner_.last();
    bool is_hole = false;
    for (std::size_t i = 0; i < size; ++i) {
      const std::size_t point = scanner_.whole_number("the number of a point");
      if (point >= points_.size()) {
        scanner_.fail(scanner_.last(),
                      fmt::format("there is no point {}: this face set has {}, numbered from 0",
                                  scanner_.last(), points_.size()));
      }
      const std::string_view letter = scanner_.peek();
      if (letter.size() != 1 || std::string_view("VSIvsi").find(letter) == std::string_view::npos)
        scanner_.fail_for_lack_of("the type of an edge: V, S or I, or for a hole i, v or s");
      scanner_.word();
      if (i == 0) {
        is_hole = letter[0] >= 'a';
        if (is_hole && face_.ends.empty())
          scanner_.fail(letter, "a small letter makes this a hole, but no face comes before it");
        if (!is_hole) {
          add_face();
          place_ = place;
        }
      }
      face_.points.push_back(points_[point]);
      is_visible_.push_back(letter == "V" || letter == (is_hole ? "i" : "v"));
    }
    if (size < 3) scanner_.warn(place, "this face has fewer than three corners, so it is skipped");
    if (size > 0) face_.close_loop();
  }

  void add_face() {
    if (face_.ends.empty()) return;
    const Mesh face = fill_face(face_);
    if (face.vertices.size() > face_.points.size())
      scanner_.warn(place_, "the edges of this face cross each other");
    // The corners of a plain face tell its edges by their numbers; others need their places.
    const bool is_plain = face_.ends.size() == 1 && face.vertices.size() == face_.points.size() &&
                          face.triangles.size() + 2 == face_.points.size();
    visible_.clear();
    for (std::size_t loop = 0; !is_plain && loop < face_.ends.size(); ++loop) {
      const std::span<const Vec3> points = face_.loop(loop);
      for (std::size_t i = 0; i < points.size(); ++i) {
        if (is_visible_[face_.start_of(loop) + i])
          visible_.emplace_back(std::minmax(points[i], points[(i + 1) % points.size()]));
      }
    }
    std::ranges::sort(visible_);
    const auto is_crease = [&](Index from, Index to) -> bool {
      if (is_plain) return (from + 1) % face.vertices.size() == to && is_visible_[from];
      const std::pair<Vec3, Vec3> edge = std::minmax(face.vertices[from], face.vertices[to]);
      return std::ranges::binary_search(visible_, edge);
    };
    Face& entry = faces_.emplace_back(Face{0, mesh_.triangles.size(), face.triangles.size()});
    for (const Vec3& point : face_.points) entry.hash += hash_of({point.x, point.y, point.z});
    const auto first = static_cast<Index>(mesh_.vertices.size());
    mesh_.vertices.insert(mesh_.vertices.end(), face.vertices.begin(), face.vertices.end());
    for (const auto& [a, b, c] : face.triangles) {
      const unsigned creases =
          (is_crease(a, b) ? 1U : 0U) | (is_crease(b, c) ? 2U : 0U) | (is_crease(c, a) ? 4U : 0U);
      mesh_.add({first + a, first + b, first + c}, Finish::of(0, creases));
    }
    face_.points.clear();
    face_.ends.clear();
    is_visible_.clear();
  }

  Scanner& scanner_;
  const std::vector<Vec3>& points_;
  Mesh mesh_;
  std::vector<Face> faces_;
  // The face in hand, with its holes.
  Loops face_;
  std::vector<bool> is_visible_;
  std::vector<std::pair<Vec3, Vec3>> visible_;
  std::string_view place_;
};

}  // namespace

Doubt doubt_of_points_in(const Bounds& box) {
  Vec3 furthest;
  for (int axis = 0; axis < 3; ++axis) furthest[axis] = std::max(-box.low[axis], box.high[axis]);
  Doubt doubt;
  doubt.add_point(furthest);
  return doubt;
}

void read_face_set(Scanner& scanner, std::string_view keyword, Contents& contents) {
  const std::size_t point_count = scanner.count("the number of points");
  const std::size_t face_count = scanner.count("the number of faces");
  std::vector<Vec3> points(point_count);
  for (Vec3& point : points) point = scanner.point("a point of the face set");
  const Mesh given = FaceReader(scanner, points).read(face_count);
  if (given.triangles.empty()) return warn_of_empty(scanner, keyword);

  const Doubt doubt = doubt_of_points_in(bounds_of(given));
  MendedMesh mended = mend(given, 2 * length(scanner.digits().slack(doubt)));
  if (mended.mesh.triangles.empty()) return warn_of_empty(scanner, keyword);
  if (mended.kind != MendedMesh::Kind::solid) {
    scanner.warn(keyword, fmt::format("this face set is {}, so it stays a surface without volume",
                                      mended.kind == MendedMesh::Kind::open ? "open" : "flat"));
    return append(contents.surface, mended.mesh);
  }
  if (mended.was_turned)
    scanner.warn(keyword, "faces of this face set looked inward, and are turned", Severity::note);
  contents.add(FaceSet{{}, std::make_shared<FaceMesh>(std::move(mended.mesh))}, doubt);
}

}  // namespace deckmesh::dump
