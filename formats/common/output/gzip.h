#pragma once

#include <memory>

#include "formats/common/output/print_in_order.h"

struct z_stream_s;  // NOLINT(readability-identifier-naming): zlib's own name

namespace deckmesh {

/// Compresses bytes into the gzip format as they come.
class Gzip {
 public:
  explicit Gzip(TakeText take);
  Gzip(const Gzip&) = delete;
  Gzip& operator=(const Gzip&) = delete;
  ~Gzip();

  void write(std::string_view bytes);
  void finish();

 private:
  void feed(std::string_view bytes, int flush);

  TakeText take_;
  std::unique_ptr<z_stream_s> stream_;
};

}  // namespace deckmesh
