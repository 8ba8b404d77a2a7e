#pragma once

#include "formats/readers/lagrit/geometry.h"

namespace deckmesh::lagrit {

/// Carries out the commands of a deck, and keeps the geometries that they define.
class Deck {
 public:
  Deck(const SourceText& source, Diagnostics& diagnostics)
      : meshes_(source), diagnostics_(diagnostics) {}

  /// Throws InputError.
  void run(const Command& command);

  /// The geometry of this name, or with no name the one of the last region, as it stood at its last
  /// definition. Notes the regions that this leaves out. Throws InputError if there is none.
  const Geometry& geometry(const std::string& name, const SourceLocation& deck) const;
  Bounds mesh_extent() const { return meshes_.extent(); }

 private:
  struct History {
    Geometry now;
    /// As it was before the releases since its last definition.
    std::optional<Geometry> at_last_definition;
    /// The regions released since its last definition, and before it, with the command for each.
    std::vector<std::pair<std::string, SourceLocation>> recent_releases;
    std::vector<std::pair<std::string, SourceLocation>> earlier_releases;

    const Geometry& whole() const { return at_last_definition ? *at_last_definition : now; }
    void prepare_release() {
      if (!at_last_definition) at_last_definition = now;
    }
  };

  template <class Value, class Read>
  void define(const Command& command, Definitions<Value> Geometry::*kind, const Read& read);
  void run_geometry(const Command& command);
  void run_coordsys(const Command& command);
  void check_spelling(const Command& command);

  Meshes meshes_;
  Diagnostics& diagnostics_;
  std::map<std::string, History> geometries_;
  std::string current_ = "-defaultgeom-";
  std::string last_defined_;
  Frame frame_;
  Frame saved_frame_;
};

}  // namespace deckmesh::lagrit
