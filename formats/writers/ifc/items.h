#pragma once

#include <optional>

#include "formats/writers/ifc/entities.h"
#include "kernel/shapes.h"

namespace deckmesh::ifc {

/// One solid, surface or line of an element.
struct Item {
  Reference reference;
  /// That of a representation that may hold it. One holds items of one type only.
  std::string_view type;
};

/// Absent if IFC has no true form for the entity that viewers take. Its lengths are multiplied by
/// `scale`.
std::optional<Item> true_item(Entities& file, const Shape& entity, double scale);

/// `moved` gives the coordinates that a vertex is written with.
Item mesh_item(Entities& file, const Mesh& mesh, bool is_closed,
               const std::function<Vec3(const Vec3&)>& moved);

}  // namespace deckmesh::ifc
