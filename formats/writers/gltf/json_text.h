#pragma once

#include <fmt/compile.h>

#include <string_view>

#include "formats/common/output/json_string.h"
#include "kernel/vec3.h"

namespace deckmesh::gltf {

/// Z up to Y up, by a turn about x.
inline Vec3 y_up(const Vec3& v) {
  return {v.x, v.z, 0 - v.y};
}

/// The items of a JSON array, kept as text. A tree of objects for a million nodes would not fit in
/// memory.
class JsonList {
 public:
  /// It goes on from `size` items that are written elsewhere.
  explicit JsonList(std::size_t size = 0) : size_(size) {}

  /// Starts an item, and returns its number.
  std::size_t next() {
    if (size_ > 0) text_.push_back(',');
    return size_++;
  }

  template <class Format, class... Arguments>
  void print(const Format& format, const Arguments&... arguments) {
    fmt::format_to(fmt::appender(text_), format, arguments...);
  }
  void write(std::string_view text) { text_.append(text); }
  void write_string(std::string_view text) { add_json_string(text, text_); }
  void write_vector(std::string_view key, const Vec3& v) {
    print(FMT_COMPILE(",\"{}\":[{},{},{}]"), key, v.x, v.y, v.z);
  }

  std::size_t size() const { return size_; }
  std::string_view text() const { return {text_.data(), text_.size()}; }

 private:
  fmt::memory_buffer text_;
  std::size_t size_;
};

}  // namespace deckmesh::gltf
