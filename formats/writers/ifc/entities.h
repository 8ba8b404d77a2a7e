#pragma once

#include <map>
#include <span>

#include "formats/common/output/exchange_file.h"
#include "kernel/vec3.h"

namespace deckmesh::ifc {

/// "#12".
using Reference = std::string;

/// "(a,b)".
std::string list_of(std::span<const std::string> items);
/// Of the first two coordinates, or of all.
std::string coordinates(const Vec3& point, int count = 3);

/// Numbers the entities of a file, and writes them.
class Entities {
 public:
  explicit Entities(Output& out) : out_(out) {}

  template <class... Arguments>
  Reference add(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
    return write(fmt::format(format, std::forward<Arguments>(arguments)...));
  }
  /// The same, but it is written only once.
  template <class... Arguments>
  Reference share(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
    const auto [entry, is_new] =
        shared_.try_emplace(fmt::format(format, std::forward<Arguments>(arguments)...));
    if (is_new) entry->second = write(entry->first);
    return entry->second;
  }

  Reference point(const Vec3& at, int count = 3);
  Reference direction(const Vec3& along);
  Reference placement(const Frame& frame);

 private:
  Reference write(std::string_view entity);

  Output& out_;
  std::size_t count_ = 0;
  std::map<std::string, Reference> shared_;
};

}  // namespace deckmesh::ifc
