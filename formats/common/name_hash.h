#pragma once

#include <fmt/format.h>

#include <boost/uuid/name_generator_sha1.hpp>
#include <boost/uuid/uuid_io.hpp>
#include <string_view>

namespace deckmesh {

/// The same key always gives the same, in any release.
inline boost::uuids::uuid uuid_of(std::string_view key) {
  return boost::uuids::name_generator_sha1(boost::uuids::ns::oid())(key.data(), key.size());
}

/// Sixteen hexadecimal digits of that.
inline std::string digest_of(std::string_view key) {
  const boost::uuids::uuid uuid = uuid_of(key);
  // The bytes between these hold the version of the UUID.
  return fmt::format("{:02x}{:02x}", fmt::join(uuid.begin(), uuid.begin() + 6, ""),
                     fmt::join(uuid.end() - 2, uuid.end(), ""));
}

}  // namespace deckmesh
