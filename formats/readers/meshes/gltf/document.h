#pragma once

#include <map>
#include <nlohmann/json.hpp>

#include "formats/common/input/source_text.h"

namespace deckmesh::meshes::gltf {

using Json = nlohmann::ordered_json;

/// The value under a key, or null if `object` is no object or has none.
const Json& field(const Json& object, std::string_view key);
/// The same for a value that must be of one kind if it is there. They throw InputError.
std::size_t count_in(const Json& object, std::string_view key, std::size_t otherwise = 0);
std::vector<double> numbers_in(const Json& object, std::string_view key);
/// Empty unless it is text.
std::string text_in(const Json& object, std::string_view key);

/// The text and the buffers of a glTF or GLB file. All of it throws InputError for a bad file.
class Document {
 public:
  /// The file must outlive it.
  explicit Document(const InputFile& file);

  const Json& root() const { return root_; }
  /// An entry of one of the lists at the top, such as "nodes".
  const Json& entry(std::string_view list, const Json& number) const;
  std::string_view bytes_of(const Json& view);

 private:
  std::string_view buffer(const Json& number);

  std::string name_;
  Inputs* inputs_;
  Json root_;
  std::string_view binary_chunk_;
  /// Read on first use, as those that hold only pictures or motion may be missing.
  std::map<const Json*, std::string> buffers_;
};

}  // namespace deckmesh::meshes::gltf
