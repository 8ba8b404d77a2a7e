#pragma once

#include <cstdio>
#include <string>
#include <string_view>

namespace deckmesh {

/// For libraries that seek back into what they have written.
struct MemoryFile {
  std::string bytes;
  std::size_t position = 0;

  void write(std::string_view more) {
    if (bytes.size() < position + more.size()) bytes.resize(position + more.size());
    position += more.copy(bytes.data() + position, more.size());
  }
  /// As `fseek`.
  void seek(std::size_t offset, int whence) {
    position = offset + (whence == SEEK_SET ? 0 : (whence == SEEK_CUR ? position : bytes.size()));
  }
};

}  // namespace deckmesh
