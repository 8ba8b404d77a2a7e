#pragma once

#include <string>

#include "formats/common/output/memory_file.h"

namespace deckmesh {

/// Packs a zip file in memory. Each entry has the earliest date that ZIP knows, so that every run
/// gives the same bytes. Throws std::runtime_error if packing fails.
class ZipWriter {
 public:
  ZipWriter();
  ZipWriter(const ZipWriter&) = delete;
  ZipWriter& operator=(const ZipWriter&) = delete;
  ~ZipWriter();

  /// The text is given without its XML declaration.
  void add_xml(const std::string& name, std::string_view text);
  /// Nothing may be added afterwards.
  std::string_view finish();

 private:
  MemoryFile file_;
  void* archive_ = nullptr;
};

}  // namespace deckmesh
