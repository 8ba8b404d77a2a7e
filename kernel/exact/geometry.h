#pragma once

#include <array>
#include <forward_list>
#include <optional>
#include <variant>

#include "kernel/bounds.h"
#include "kernel/support/lazy.h"

// Planes and points that are exact because they remember how they were made. Floating point answers
// nearly every question about them; their true coordinates are worked out only where it cannot.
namespace deckmesh::exact {

/// An oriented plane, defined by doubles that are kept elsewhere and must outlive it.
struct Plane {
  enum class Kind : unsigned char {
    /// dot(*a, p) = b->x.
    equation,
    /// Through *a, *b and *c, anticlockwise when seen from the front.
    through_points,
    /// Through *a and *b and along the direction *c; the normal is (*b - *a) x *c.
    along_direction,
  };

  Kind kind = Kind::equation;
  bool flipped = false;
  const Vec3* a = nullptr;
  const Vec3* b = nullptr;
  const Vec3* c = nullptr;

  Plane opposite() const { return {kind, !flipped, a, b, c}; }
};

/// Whether the planes have the same definition, facing either way. Planes defined differently may
/// coincide all the same.
bool same_definition(const Plane& p, const Plane& q);

/// A plane that holds the line through `from` and `to` and runs along a world axis.
Plane plane_along_axis(const Vec3& from, const Vec3& to, int axis);

class Construction;

struct Point {
  /// The nearest doubles, so equal points have equal `at`. Centroids alone are a little coarser.
  Vec3 at;
  /// No coordinate of `at` is further than this from the truth.
  double slack = 0;
  /// Null if `at` is exact.
  const Construction* construction = nullptr;

  Bounds bounds() const { return Bounds{at, at}.padded(2 * slack); }
};

/// The one point that three planes share.
struct Meeting {
  std::array<Plane, 3> planes;
};

/// Where the line through two points crosses a plane.
struct Piercing {
  Vec3 from;
  Vec3 to;
  Plane plane;
};

/// The middle of three points, which must outlive it.
struct Centroid {
  std::array<const Point*, 3> corners;
};

/// The true coordinates of a point.
struct Homogeneous;

class Construction {
 public:
  using Recipe = std::variant<Meeting, Piercing, Centroid>;

  explicit Construction(const Recipe& recipe);
  Construction(const Construction&) = delete;
  Construction& operator=(const Construction&) = delete;
  ~Construction();

  const Recipe& recipe() const { return recipe_; }
  /// Worked out on first use, by any thread, and kept.
  const Homogeneous& coordinates() const;
  /// Whether the recipe alone shows that the point lies on `plane`.
  bool made_on(const Plane& plane) const;

 private:
  Recipe recipe_;
  Lazy<Homogeneous> coordinates_;
};

/// Makes points, and owns their constructions. Moving it leaves the points valid.
class PointFactory {
 public:
  PointFactory() = default;
  PointFactory(PointFactory&&) = default;
  PointFactory& operator=(PointFactory&&) = default;

  /// Throws std::logic_error if the recipe does not give a single point.
  Point make(const Construction::Recipe& recipe);
  Point centroid(const Point& a, const Point& b, const Point& c);

 private:
  /// One allocation serves several constructions.
  struct Block {
    /// With a default constructor, all of it would first be zeroed.
    Block() {}

    std::size_t used = 0;
    std::array<std::optional<Construction>, 8> places;
  };

  const Construction* keep(const Construction::Recipe& recipe);

  std::forward_list<Block> blocks_;
};

}  // namespace deckmesh::exact
