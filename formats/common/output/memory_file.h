#pragma once

#include <cstdio>
#include <string>
#include <string_view>

namespace deckmesh {

/// For libraries that want a file in which they can seek.
struct MemoryFile {
  std::string bytes;
  std::size_t position = 0;

  /// Returns how many bytes there were.
  std::size_t read(char* into, std::size_t size) {
    const std::size_t count = position < bytes.size() ? bytes.copy(into, size, position) : 0;
    position += count;
    return count;
  }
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
