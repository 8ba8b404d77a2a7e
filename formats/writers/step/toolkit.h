#pragma once

#include <functional>
#include <memory>
#include <string>

#include "kernel/brep/brep.h"
#include "kernel/shapes.h"

// What is asked of OpenCASCADE. Lengths are in millimetres.
namespace deckmesh::step {

/// Solids or shells, as OpenCASCADE holds them.
struct CadShape;

/// What a shape is judged by, besides that it must be valid.
struct Demands {
  /// The widest between an edge and its faces or vertices.
  double gap = 0;
  /// The least and the most. A surface has none.
  std::optional<std::array<double, 2>> volume{};
  /// Whether the true solid ends at a point of a curved face, where it has this normal.
  std::function<bool(const Vec3& point, const Vec3& normal)> ends_at{};
};

/// A part, or an assembly of products that come before it in the list.
struct Product {
  struct Occurrence {
    std::size_t product = 0;
    std::string name;
    Frame frame{};
  };

  std::string name;
  std::vector<Occurrence> occurrences{};
  std::vector<std::shared_ptr<const CadShape>> shapes{};
  std::vector<Polyline> lines{};
  /// In sRGB.
  std::array<double, 3> colour{};
};

struct Toolkit {
  /// Null unless it meets the demands. Any thread may call it.
  std::shared_ptr<const CadShape> (*sound_shape)(const brep::Brep& brep, const Demands& demands);
  /// The entities of an AP214 file, whose root is the last product. No name may need escapes or be
  /// long. Throws std::runtime_error.
  std::string (*entities_of)(const std::vector<Product>& products);
};

/// Loads the module that has it, the first time. Throws std::runtime_error.
const Toolkit& toolkit();

}  // namespace deckmesh::step
