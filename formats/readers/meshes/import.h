#pragma once

#include <assimp/scene.h>

#include <map>
#include <memory>

#include "formats/common/input/digits.h"
#include "formats/common/input/source_text.h"
#include "kernel/mesh.h"
#include "kernel/units.h"

namespace deckmesh::assimp {

/// A file as Assimp has read it, with what Assimp loses or leaves unsaid put right.
class Import {
 public:
  /// Throws InputError.
  explicit Import(const InputFile& file);

  const aiScene& scene() const { return *scene_; }
  const Unit& unit() const { return unit_; }
  /// From the coordinates above the root node to `unit`, with Z up. Its axes need not be of
  /// length 1.
  const Frame& map() const { return map_; }
  bool has_linear_colours() const { return has_linear_colours_; }
  /// Whether the vertices have all the digits of the file.
  bool is_exact() const { return !vertices_.empty(); }

  Vec3 vertex(const aiVector3D& given) const;
  /// Empty for a name that Assimp has made up.
  std::string name(const aiString& given) const;
  /// How far rounding may have moved a mesh of this file.
  double slack_of(const Mesh& mesh) const;

 private:
  std::string without_vertices(const SourceText& source);
  void find_convention(const InputFile& file);

  std::unique_ptr<aiScene> scene_;
  Unit unit_ = millimetre;
  Frame map_;
  bool has_linear_colours_ = false;
  std::vector<Vec3> vertices_;
  Digits digits_;
  std::map<std::string, std::string> names_;
};

template <class Value>
std::optional<Value> value_in(const aiMetadata* data, const std::string& key) {
  Value value{};
  return data != nullptr && data->Get(key, value) ? std::optional(value) : std::nullopt;
}
std::optional<double> number_in(const aiMetadata* data, const std::string& key);

}  // namespace deckmesh::assimp
