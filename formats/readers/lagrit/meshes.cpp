#include "formats/readers/lagrit/meshes.h"

#include <fmt/format.h>

#include <numeric>

#include "formats/readers/lagrit/attributes.h"
#include "formats/readers/lagrit/connections.h"
#include "formats/readers/lagrit/grids.h"
#include "formats/readers/lagrit/interpolation.h"
#include "formats/readers/lagrit/mesh_edits.h"
#include "formats/readers/lagrit/mesh_files.h"
#include "formats/readers/lagrit/script.h"
#include "kernel/support/words.h"

namespace deckmesh::lagrit {
namespace {

/// Commands that move no node and change no element.
constexpr std::string_view harmless =
    " assign boundary boundary_components eltset end geniee help intersect_elements log memory "
    "mmprint"
    " negative_aij pstatus quality quit resetpts setpts setsize settets status ";

/// The field that names the mesh which a command makes or changes, for those that leave the current
/// one alone.
std::optional<std::size_t> target_field(std::string_view word) {
  if (word == "copypts" || word == "intersect" || word == "refine2d") return 1;
  if (word == "addmesh" || word == "grid2grid" || word == "stack") return 2;
  return std::nullopt;
}

Bounds volume_extent(const MeshObject& mesh) {
  const Bounds box = Bounds::of(mesh.nodes);
  const bool is_surface = !mesh.elements.empty() && !mesh.has_volume_elements && !mesh.doubt;
  const Vec3 size = box.high - box.low;
  return box.empty() || is_surface || std::min({size.x, size.y, size.z}) <= 1e-9 * box.diagonal()
             ? Bounds{}
             : box;
}

void keep_larger(Bounds& largest, const Bounds& other) {
  if (other.diagonal() > largest.diagonal()) largest = other;
}

Diagnostic doubt_from(const Command& command) {
  return command.diagnostic(Severity::error, 0,
                            fmt::format("deckmesh does not follow '{}'", command.text(0)));
}

std::vector<Index> all_nodes(const MeshObject& mesh) {
  std::vector<Index> nodes(mesh.nodes.size());
  std::iota(nodes.begin(), nodes.end(), Index{0});
  return nodes;
}

bool means_current(const std::string& name) {
  return name.empty() || name == "-def-" || name == "-cmo-";
}

}  // namespace

Meshes::Handle Meshes::find(const std::string& name) {
  if (means_current(name)) return current_;
  Handle& mesh = meshes_[name];
  if (!mesh) {
    mesh = std::make_shared<MeshObject>();
    if (const auto mention = mentions_.find(name); mention != mentions_.end())
      mesh->doubt = mention->second;
  }
  return mesh;
}

Meshes::Handle Meshes::replace(const std::string& name, MeshObject mesh) {
  current_ = find(name);
  keep_larger(largest_gone_, volume_extent(*current_));
  *current_ = std::move(mesh);
  return current_;
}

template <class Edit>
void Meshes::edit(const Handle& mesh, const Command& command, const Edit& change) {
  try {
    change(*mesh);
  } catch (const TooManyNodes&) {
    throw;
  } catch (const InputError& error) {
    if (!mesh->doubt) mesh->doubt = error.errors().front();
  }
  if (!mesh->doubt)
    mesh->quirks.insert(mesh->quirks.end(), command.quirks.begin(), command.quirks.end());
}

template <class Make>
void Meshes::derive(const Command& command, std::size_t target, std::size_t source,
                    const Make& make) {
  const MeshObject original = *find(command.text(source));
  edit(replace(command.text(target), original), command, [&](MeshObject& mesh) {
    if (original.doubt) return;
    mesh = make(original);
    mesh.quirks = original.quirks;
  });
}

template <class Values>
void Meshes::assign(const Handle& mesh, const Command& command, std::size_t i,
                    const Values& values) {
  const std::string& name = command.text(i);
  edit(mesh, command, [&](MeshObject& target) {
    if (name == "itetclr")
      target.may_have_interfaces = !(same_word(command.text(1), "setatt") && command.size() == 5);
    try {
      const auto [numbers, nodes] = values(target);
      if (numbers.size() != target.nodes.size()) refuse(command, i);
      set_attribute(target, name, numbers, nodes);
    } catch (const InputError&) {
      target.attributes.erase(name);
      if (is_coordinate(name) || name == "-xyz-" || name == "-all-") throw;
    }
  });
}

void Meshes::run(const Command& command, const Frame& frame) {
  const std::string word = command.keyword(0);
  const auto edit_current = [&](void (*change)(const Command&, MeshObject&)) {
    edit(current_, command, [&](MeshObject& mesh) { change(command, mesh); });
  };
  if (is_one_of(word, " createpts rz rzbrick quadxy quadxyz ")) {
    edit(current_, command, [&](MeshObject& mesh) { create_points(command, frame, mesh); });
  } else if (word == "trans") {
    edit_current(translate);
  } else if (word == "scale") {
    edit_current(scale);
  } else if (word == "rotateln") {
    edit_current(rotate);
  } else if (word == "rotatept") {
    edit_current(add_to_angles);
  } else if (word == "connect") {
    edit_current(connect);
  } else if (word == "triangulate") {
    edit_current(fill_outline);
  } else if (word == "addmesh" && is_one_of(command.keyword(1), " merge glue append ")) {
    merge(command);
  } else if (word == "extract" && command.keyword(1) == "surfmesh") {
    derive(command, 5, 6, [&](const MeshObject& mesh) { return boundary_of(command, mesh); });
  } else if (word == "interpolate" || word == "intrp") {
    assign(find(command.text(2)), command, 3, [&](const MeshObject& mesh) {
      const std::vector<Index> nodes = select_nodes(command, 4, mesh);
      return std::pair{interpolated(command, *find(command.text(7)), mesh, nodes), nodes};
    });
  } else if (word == "stack" && command.keyword(1) != "fill") {
    edit(current_, command, [&](MeshObject& mesh) { stack(command, mesh); });
  } else if (word == "hextotet") {
    derive(command, 2, 3, [&](const MeshObject& mesh) { return triangulate(command, mesh); });
  } else if (word == "extrude") {
    derive(command, 1, 2, [&](const MeshObject& mesh) { return extrude(command, mesh); });
  } else if (word == "offsetsurf") {
    derive(command, 1, 2, [&](const MeshObject& mesh) { return offset(command, mesh); });
  } else if (word == "pset") {
    try {
      current_->sets[command.text(1)] = select_set(command, *current_);
    } catch (const InputError&) {
      current_->sets.erase(command.text(1));
    }
  } else if (word == "cmo") {
    run_cmo(command);
  } else if (word == "math") {
    run_math(command);
  } else if (word == "read") {
    read(command);
  } else if (word == "dump") {
    dump(command);
  } else {
    pass_over(command);
  }
}

void Meshes::run_cmo(const Command& command) {
  const std::string action = command.keyword(1);
  const std::string& name = command.text(2);
  if (action == "create" || action == "select") {
    if (action == "create") mentions_.erase(name);
    current_ = find(name);
    if (action == "create") current_->is_for_triangles = command.keyword(5).starts_with("tri");
  } else if (action == "copy" || action == "move") {
    derive(command, 2, 3, [](const MeshObject& mesh) { return mesh; });
    if (action == "move" && name != command.text(3)) meshes_.erase(command.text(3));
  } else if (action == "delete" || action == "release") {
    const Handle gone = find(name);
    keep_larger(largest_gone_, volume_extent(*gone));
    std::erase_if(meshes_, [&](const auto& entry) { return entry.second == gone; });
    mentions_.erase(name);
  } else if (action == "setatt" && command.text(3).starts_with("itp") &&
             fortran_number(command.fields.back().text) >= 20.0) {
    // Node types from 20 on mark nodes for removal.
    edit(find(name), command, [&](MeshObject&) { refuse(command, 3); });
  } else if (action == "setatt") {
    assign(find(name), command, 3, [&](const MeshObject& mesh) {
      const bool has_range = command.size() > 5;
      return std::pair{std::vector(mesh.nodes.size(), command.number(has_range ? 7 : 4)),
                       has_range ? select_nodes(command, 4, mesh) : all_nodes(mesh)};
    });
  } else if (action == "copyatt") {
    assign(find(name), command, 4, [&](const MeshObject& mesh) {
      return std::pair{attribute_of(*find(command.text(3)), command, command.size() > 5 ? 5 : 4),
                       all_nodes(mesh)};
    });
  } else if (action == "readatt") {
    edit(find(name), command, [&](MeshObject& mesh) {
      if (!mesh.doubt)
        read_attributes(command, SourceText(file_named(deck_, command, command.size() - 1)), mesh);
    });
  } else if (command.size() == 2 && meshes_.contains(command.text(1))) {
    current_ = find(command.text(1));
  }
}

void Meshes::run_math(const Command& command) {
  assign(find(command.text(2)), command, 3, [&](const MeshObject& mesh) {
    const Handle source = find(command.text(7));
    std::optional<std::vector<double>> second;
    if (command.size() > 9 && !command.is_number(9)) {
      second = command.size() > 10 ? attribute_of(*find(command.text(9)), command, 10)
                                   : attribute_of(*source, command, 9);
    }
    return std::pair{
        calculate(command, attribute_of(*source, command, 8), second ? &*second : nullptr),
        select_nodes(command, 4, mesh)};
  });
}

void Meshes::read(const Command& command) {
  const bool names_format = command.text(1).find('.') == std::string::npos;
  const std::size_t file_at = names_format ? 2 : 1;
  const std::string& file = command.text(file_at);
  const std::string format =
      names_format ? command.keyword(1) : lower_case(file.substr(file.rfind('.') + 1));
  // These add attributes to the nodes that are there.
  if (format.starts_with("zone")) return;
  if (format == "sheetij") {
    return edit(current_, command, [&](MeshObject& mesh) {
      if (!mesh.nodes.empty()) refuse(command, 1);
      mesh = read_heights(command, file_named(deck_, command, file_at));
    });
  }
  const bool is_for_triangles = find(command.text(file_at + 1))->is_for_triangles;
  edit(replace(command.text(file_at + 1), {}), command, [&](MeshObject& mesh) {
    mesh = from_file(command, file_at, format);
    mesh.is_for_triangles = mesh.elements.empty() ? is_for_triangles && !mesh.has_volume_elements
                                                  : mesh.elements[0].size() == 3;
  });
}

MeshObject Meshes::from_file(const Command& command, std::size_t i,
                             const std::string& format) const {
  if (const auto written = dumped_.find(command.text(i)); written != dumped_.end())
    return written->second;
  std::optional<MeshObject> mesh = read_mesh_file(file_named(deck_, command, i), format);
  if (!mesh) command.fail(1, fmt::format("deckmesh does not read the format '{}'", format));
  return std::move(*mesh);
}

void Meshes::merge(const Command& command) {
  if (!meshes_.contains(command.text(3)) || !meshes_.contains(command.text(4)))
    return pass_over(command);
  const Handle first = find(command.text(3));
  const Handle second = find(command.text(4));
  const std::optional<Diagnostic> doubt = first->doubt ? first->doubt : second->doubt;
  if (doubt || first->nodes.size() + second->nodes.size() > most_nodes) {
    pass_over(command);
    if (doubt) current_->doubt = doubt;
    return;
  }
  replace(command.text(2), merged(*first, *second));
}

/// Only the extent of the layers is followed.
void Meshes::stack(const Command& command, MeshObject& mesh) const {
  if (command.keyword(1) != "layers") refuse(command, 1);
  std::size_t at = 3;
  Bounds window = Bounds::everything();
  if (command.is_number(at)) {
    window = {{command.number(3), command.number(4), window.low.z},
              {command.number(5), command.number(6), window.high.z}};
    at += 4;
  }
  std::vector<Bounds> layers;
  for (; at < command.size() &&
         !is_one_of(command.keyword(at), " flip buffer pinch trunc dpinch dmin ");
       ++at) {
    if (command.text(at).empty() || command.is_number(at)) continue;
    Bounds& layer = layers.emplace_back();
    for (const Vec3& node : from_file(command, at, command.keyword(2)).nodes) {
      if (window.meets({node, node})) layer.include(node);
    }
    if (layer.empty()) refuse(command, at);
  }
  if (layers.empty()) refuse(command, 1);
  // No layer dips below the one before it, and `trunc` names one that cuts off those before it.
  while (at < command.size() && command.keyword(at) != "trunc") ++at;
  const std::size_t cutter =
      at < command.size() ? std::max<std::size_t>(command.count(at + 1, layers.size()), 1) - 1 : 0;
  Bounds box;
  for (std::size_t i = cutter; i < layers.size(); ++i) box.include(layers[i]);
  box.low.z = std::min(layers[0].low.z, layers[cutter].low.z);
  mesh.nodes = {box.low, box.high};
  refuse(command);
}

void Meshes::dump(const Command& command) {
  const bool names_format = command.text(1).find('.') == std::string::npos;
  if (names_format && !is_one_of(command.keyword(1), " avs avs2 gmv lagrit ")) return;
  const std::size_t file_at = names_format ? 2 : 1;
  const std::string& name = command.text(file_at + 1);
  MeshObject& copy = dumped_[command.text(file_at)] = *find(name == "-all-" ? "" : name);
  copy.sets.clear();
  if (command.text(file_at + 3) != "0") return;
  copy.elements.clear();
  copy.cells.clear();
}

void Meshes::pass_over(const Command& command) {
  const std::string word = lower_case(command.text(0));
  const std::string form = lower_case(command.text(1));
  // Sheets join the nodes that lie in one place anyway, and no node is marked for removal without a
  // doubt.
  const bool only_tidies =
      (word == "filter" && command.size() <= 4) || (word == "rmpoint" && form == "compress");
  if (only_tidies) current_->sets.clear();
  if (word == "settets") current_->may_have_interfaces = true;
  const bool turns_elements = word == "geniee" && command.size() > 2;
  if (only_tidies || (is_one_of(word, harmless) && !turns_elements)) return;
  const auto cast_doubt = [&](const Handle& mesh) {
    if (!mesh->doubt) mesh->doubt = doubt_from(command);
  };

  if (word == "upscale" || word == "compute") {
    const Handle mesh = find(command.text(2));
    mesh->attributes.clear();
    if (is_coordinate(command.text(3)) || form.starts_with("linear")) cast_doubt(mesh);
  } else if (const auto target = target_field(word)) {
    current_ = find(command.text(*target));
    cast_doubt(current_);
    for (std::size_t i = *target + 1; i < command.size(); ++i) {
      const auto source = meshes_.find(command.text(i));
      if (source == meshes_.end()) continue;
      const Bounds box = Bounds::of(source->second->nodes);
      if (!box.empty()) current_->nodes.insert(current_->nodes.end(), {box.low, box.high});
    }
  } else {
    cast_doubt(current_);
    for (const Field& field : command.fields) {
      if (meshes_.contains(field.text)) cast_doubt(meshes_[field.text]);
      if (!fortran_number(field.text)) mentions_.insert_or_assign(field.text, doubt_from(command));
    }
  }
}

MeshObject Meshes::sheet(const Command& command, std::size_t i) const {
  const std::string& name = command.text(i);
  const auto refuse_for = [&](Diagnostic doubt) {
    doubt.message += fmt::format(", and the sheet '{}' depends on it", command.text(1));
    doubt.notes.push_back(command.diagnostic(
        Severity::note, i, "the sheet is made here; it can come from an AVS file instead"));
    throw CommandError(std::move(doubt), false);
  };
  if (const auto mesh = meshes_.find(name); mesh != meshes_.end()) {
    if (mesh->second->doubt) refuse_for(*mesh->second->doubt);
    return *mesh->second;
  }
  std::error_code ignored;
  if (std::filesystem::is_regular_file(beside(deck_, name), ignored))
    return read_sheet_file(file_named(deck_, command, i));
  if (const auto mention = mentions_.find(name); mention != mentions_.end())
    refuse_for(mention->second);
  command.fail(i, fmt::format("there is no mesh object or file '{}'", name));
}

Bounds Meshes::extent() const {
  if (marked_ && !volume_extent(*marked_).empty()) return volume_extent(*marked_);
  Bounds largest = largest_gone_;
  for (const auto& entry : meshes_) keep_larger(largest, volume_extent(*entry.second));
  return largest;
}

}  // namespace deckmesh::lagrit
