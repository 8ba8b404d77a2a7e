#pragma once

#include <memory>

#include "formats/readers/lagrit/mesh_object.h"

namespace deckmesh::lagrit {

/// Follows the meshing commands of a deck as far as sheets and the extent need. No command fails
/// here: what cannot be followed casts doubt on the meshes that it may have changed. Nothing is
/// written to disk.
class Meshes {
 public:
  explicit Meshes(const SourceText& deck) : deck_(deck) {}

  /// `frame` is the current `coordsys`.
  void run(const Command& command, const Frame& frame);

  /// The mesh object or file that field `i` names. Throws InputError if it is missing or in
  /// doubt.
  MeshObject sheet(const Command& command, std::size_t i) const;

  /// Notes that the current mesh is the one that a region is defined for.
  void mark_current() { marked_ = current_; }
  /// Of the marked mesh, or else of the largest that fills a volume. It may be empty.
  Bounds extent() const;

 private:
  using Handle = std::shared_ptr<MeshObject>;

  Handle find(const std::string& name);
  Handle replace(const std::string& name, MeshObject mesh);
  template <class Edit>
  void edit(const Handle& mesh, const Command& command, const Edit& change);
  /// Makes the mesh that field `target` names from the one that field `source` names.
  template <class Make>
  void derive(const Command& command, std::size_t target, std::size_t source, const Make& make);
  /// Sets the attribute that field `i` names. If that fails, only a coordinate casts doubt.
  template <class Values>
  void assign(const Handle& mesh, const Command& command, std::size_t i, const Values& values);

  void run_cmo(const Command& command);
  void run_math(const Command& command);
  void read(const Command& command);
  /// The file that field `i` names, as the deck has dumped it or else as it is on disk.
  MeshObject from_file(const Command& command, std::size_t i, const std::string& format) const;
  void merge(const Command& command);
  void stack(const Command& command, MeshObject& mesh) const;
  void dump(const Command& command);
  void pass_over(const Command& command);

  const SourceText& deck_;
  std::map<std::string, Handle> meshes_;
  std::map<std::string, MeshObject> dumped_;
  /// Words of commands that were passed over, since one of them may have made a mesh of that name.
  std::map<std::string, Diagnostic> mentions_;
  Handle current_ = std::make_shared<MeshObject>();
  Handle marked_;
  Bounds largest_gone_;
};

}  // namespace deckmesh::lagrit
