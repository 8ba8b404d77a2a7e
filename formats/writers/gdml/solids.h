#pragma once

#include <deque>
#include <functional>
#include <map>
#include <optional>
#include <span>
#include <unordered_map>

#include "formats/common/output/output_files.h"
#include "formats/writers/gdml/notation.h"
#include "kernel/shapes.h"

namespace deckmesh::gdml {

/// A solid of the file, set down in a frame.
struct Solid {
  Index number = no_index;
  Frame frame{};
};

/// A stretch of angles about z, in radians.
struct Sector {
  double start = 0;
  double span = 0;
};

/// The solids of a file. Those that are alike are written once, and those that no volume uses not
/// at all. Each maker throws InputError if a size is too small for Geant4.
class Solids {
 public:
  /// The prefix goes before their names.
  Solids(const Notation& notation, std::string prefix)
      : notation_(notation), prefix_(std::move(prefix)) {}

  // Each is centred on the origin of its frame, as the shapes are.
  Solid box(const Box& box);
  Solid ellipsoid(const Ellipsoid& ellipsoid);
  Solid cylinder(const Cylinder& cylinder);
  Solid cone(const Cone& cone);
  Solid tube(const Frame& frame, double inner, double outer, double length,
             const std::optional<Sector>& sector = {});
  /// The normals are in the frame, and point outward.
  Solid cut_tube(const Frame& frame, double inner, double outer, double length, const Vec3& low,
                 const Vec3& high);
  /// The bend must not be tight.
  Solid torus(const Bend& bend);
  /// Each plane is its inner radius, its outer radius and its z.
  Solid polycone(const Frame& frame, const std::vector<Vec3>& planes);
  Solid extrusion(const Frame& frame, std::vector<Vec3> polygon, double low, double high);
  /// Closed and outward, and given in the frame.
  Solid tessellated(const Frame& frame, Mesh mesh);

  // A boolean has the frame of its first operand. The trees are balanced.
  Solid unite(std::span<const Solid> solids) { return combine("union", solids); }
  Solid intersect(std::span<const Solid> solids) { return combine("intersection", solids); }
  Solid subtract(const Solid& whole, std::span<const Solid> holes);

  /// Makes the solids ready to be set down in `outer`. Where Geant4 would misread the turn, one is
  /// written again with its axes in other roles. Solids that are alike stay so if they can.
  void steady(std::span<Solid* const> alike, const Frame& outer);

  /// The name by which a volume refers to it.
  std::string use(const Solid& solid);
  void write_positions(Output& out) const;
  void write(Output& out) const;

  /// Roughly, of all the primitives in it.
  double operand_area(const Solid& solid) const { return entries_[solid.number].area; }
  bool is_boolean(const Solid& solid) const {
    return entries_[solid.number].operands[0] != no_index;
  }
  bool has_union() const;

  const Notation& notation() const { return notation_; }

 private:
  /// Makes the same solid in a frame that is its own after `turn`, which takes z to z or its
  /// opposite and x to an axis. The solid that it returns may have a frame turned a little
  /// otherwise.
  using Remake = std::function<Solid(const Frame& frame, const Frame& turn)>;

  struct Entry {
    std::string_view tag;
    /// How far the solid reaches from its origin.
    double reach = 0;
    /// Roughly. For a boolean, that of all its operands.
    double area = 0;
    Remake remake{};
    std::array<Index, 2> operands{no_index, no_index};
    /// From the attributes on, with `@` for the solid's own name.
    const std::string* text = nullptr;
    const Mesh* mesh = nullptr;
    bool is_used = false;
  };

  struct MeshOrder {
    bool operator()(const Mesh& a, const Mesh& b) const {
      return std::tie(a.vertices, a.triangles) < std::tie(b.vertices, b.triangles);
    }
  };

  Solid add(Entry entry, const Frame& frame, std::string text);
  Solid primitive(Entry entry, const Frame& frame, const std::string& attributes,
                  const std::string& body = "");
  Solid sound_mesh(const Frame& frame, Mesh mesh);
  Solid torus(const Frame& frame, double bend_radius, double radius, const Sector& sector);
  Solid turned(const Solid& solid, const Frame& turn);
  Solid combine(std::string_view tag, std::span<const Solid> solids);
  Solid boolean(std::string_view tag, const Solid& first, Solid second);
  double size(double value, const Frame& frame) const;
  std::string name_of(Index number) const;
  void mark_used(Index number);

  const Notation& notation_;
  std::string prefix_;
  std::deque<Entry> entries_;
  std::map<std::string_view, std::unordered_map<std::string, Index>> numbers_;
  std::map<Mesh, Index, MeshOrder> meshes_;
};

/// The least height and edge of a facet, in Geant4's tolerances. It drops those of one or less.
inline constexpr double smallest_facet = 100;

}  // namespace deckmesh::gdml
