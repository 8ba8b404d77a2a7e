#pragma once

#include <filesystem>
#include <span>
#include <string_view>
#include <vector>

#include "formats/options.h"
#include "formats/output_files.h"
#include "formats/source_text.h"
#include "kernel/model.h"
#include "kernel/part.h"
#include "kernel/precision.h"

namespace deckmesh {

struct Reader {
  std::string_view language;
  std::vector<std::string_view> extensions;
  bool (*recognises)(std::string_view text);
  /// Throws InputError.
  Model (*read)(const SourceText& source, const ReadOptions& options, Diagnostics& diagnostics);
};

/// One file's worth of output.
struct WriteJob {
  std::filesystem::path path;
  std::span<const Part> parts;
  Unit unit;
  WriteOptions options;
};

struct Writer {
  std::string_view extension;
  Precision precision;
  void (*write)(const WriteJob& job, OutputFiles& files);
};

/// By `language` if that is not empty, else by extension, else by content. Throws InputError.
const Reader& reader_for(const SourceText& source, std::string_view language);
/// By extension. Throws InputError.
const Writer& writer_for(const std::filesystem::path& path);

}  // namespace deckmesh
