#pragma once

#include "formats/readers/lagrit/mesh_object.h"

// The node attributes of a mesh object, through which `math` and `cmo/setatt` can move its nodes.
// Each function throws CommandError for a form that is not followed here.
namespace deckmesh::lagrit {

/// xic, yic or zic.
bool is_coordinate(std::string_view attribute);

/// The attribute that field `i` names.
std::vector<double> attribute_of(const MeshObject& mesh, const Command& command, std::size_t i);
void set_attribute(MeshObject& mesh, const std::string& name, const std::vector<double>& values,
                   const std::vector<Index>& nodes);

/// The values that `math` gives each node. `second` is null for an operation with one operand or a
/// constant.
std::vector<double> calculate(const Command& command, std::vector<double> first,
                              const std::vector<double>* second);

/// `cmo/readatt`: the columns of a table go to new nodes, or to the chosen ones.
void read_attributes(const Command& command, const SourceText& table, MeshObject& mesh);

/// The nodes of `pset/NAME/seq` or `pset/NAME/attribute`.
std::vector<Index> select_set(const Command& command, const MeshObject& mesh);

}  // namespace deckmesh::lagrit
