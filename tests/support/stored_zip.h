#pragma once

#include <zlib.h>

#include <cstdint>
#include <map>
#include <string>

namespace deckmesh::test {

/// A zip archive of these files, by name, with no compression.
inline std::string stored_zip(const std::map<std::string, std::string>& files) {
  const auto number = [](std::size_t value, std::size_t size) {
    return std::string(reinterpret_cast<const char*>(&value), size);
  };
  std::string bytes;
  std::string list;
  for (const auto& [name, text] : files) {
    std::string facts = number(20, 2).append(8, '\0');
    facts += number(crc32_z(0, reinterpret_cast<const Bytef*>(text.data()), text.size()), 4);
    facts += number(text.size(), 4) + number(text.size(), 4) + number(name.size(), 4);
    list.append("PK\1\2").append(number(20, 2)).append(facts).append(10, '\0');
    list.append(number(bytes.size(), 4)).append(name);
    bytes.append("PK\3\4").append(facts).append(name).append(text);
  }
  return bytes + list + "PK\5\6" + number(0, 4) + number(files.size(), 2) +
         number(files.size(), 2) + number(list.size(), 4) + number(bytes.size(), 4) + number(0, 2);
}

}  // namespace deckmesh::test
