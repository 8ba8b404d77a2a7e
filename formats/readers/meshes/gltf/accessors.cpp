#include "formats/readers/meshes/gltf/accessors.h"

#include <fmt/format.h>

#include <limits>

#include "formats/readers/meshes/contents.h"
#include "formats/readers/meshes/scanning.h"

namespace deckmesh::meshes::gltf {
namespace {

struct Component {
  std::size_t code;
  std::size_t size;
  /// What stands for 1 in a normalised value. It is zero for a float.
  double largest;
  double (*decode)(std::string_view bytes, std::size_t offset);
};

template <class Value>
constexpr Component component(std::size_t code) {
  return {code, sizeof(Value),
          std::is_integral_v<Value> ? static_cast<double>(std::numeric_limits<Value>::max()) : 0,
          [](std::string_view bytes, std::size_t offset) {
            return static_cast<double>(value_at<Value>(bytes, offset));
          }};
}

const Component& component_of(const Json& holder) {
  static constexpr std::array table{component<std::int8_t>(5120),  component<std::uint8_t>(5121),
                                    component<std::int16_t>(5122), component<std::uint16_t>(5123),
                                    component<std::int32_t>(5124), component<std::uint32_t>(5125),
                                    component<float>(5126)};
  const std::size_t code = count_in(holder, "componentType");
  const auto* found = std::ranges::find(table, code, &Component::code);
  if (found == table.end()) refuse(fmt::format("{} is no componentType of glTF", code));
  return *found;
}

/// `holder` names a view and an offset in it.
std::vector<double> decode(Document& document, const Json& holder, const Component& kind,
                           std::size_t count, std::size_t width) {
  const Json& view = document.entry("bufferViews", field(holder, "bufferView"));
  const std::string_view bytes = document.bytes_of(view);
  const std::size_t offset = count_in(holder, "byteOffset");
  const std::size_t stride = std::max(count_in(view, "byteStride"), width * kind.size);
  if (count > 0 && (offset + width * kind.size > bytes.size() ||
                    count - 1 > (bytes.size() - offset - width * kind.size) / stride))
    refuse("an accessor reaches past the end of its data");
  std::vector<double> numbers(count * width);
  for (std::size_t i = 0; i < numbers.size(); ++i)
    numbers[i] = kind.decode(bytes, offset + i / width * stride + i % width * kind.size);
  return numbers;
}

}  // namespace

Values values_of(Document& document, const Json& number, std::size_t width) {
  const Json& accessor = document.entry("accessors", number);
  const std::string type = width == 1 ? "SCALAR" : fmt::format("VEC{}", width);
  if (text_in(accessor, "type") != type)
    refuse(fmt::format("accessor {} must be of type {}", number.dump(), type));
  const Component& kind = component_of(accessor);
  const std::size_t count = count_in(accessor, "count");
  Values result{{}, kind.largest > 0 ? 1.0 : 0.0};
  if (!field(accessor, "bufferView").is_null()) {
    result.numbers = decode(document, accessor, kind, count, width);
  } else if (count < 20'000'000) {
    result.numbers.resize(count * width);
  } else {
    refuse("an accessor counts millions of values, but has no data");
  }
  if (const Json& sparse = field(accessor, "sparse"); !sparse.is_null()) {
    const std::size_t changes = count_in(sparse, "count");
    const Json& indices = field(sparse, "indices");
    const auto places = decode(document, indices, component_of(indices), changes, 1);
    const auto values = decode(document, field(sparse, "values"), kind, changes, width);
    for (std::size_t i = 0; i < changes; ++i) {
      if (!(places[i] >= 0 && places[i] < static_cast<double>(count)))
        refuse("a sparse accessor changes a value that it does not have");
      std::copy_n(&values[i * width], width,
                  &result.numbers[static_cast<std::size_t>(places[i]) * width]);
    }
  }
  if (field(accessor, "normalized") == true && kind.largest > 0) {
    for (double& value : result.numbers) value = std::max(value / kind.largest, -1.0);
    result.step /= kind.largest;
  }
  return result;
}

}  // namespace deckmesh::meshes::gltf
