#include "formats/common/output/gzip.h"

#define ZLIB_CONST
#include <zlib.h>

#include <array>

namespace deckmesh {

Gzip::Gzip(TakeText take) : take_(std::move(take)), stream_(std::make_unique<z_stream>()) {
  constexpr int level = 3;
  constexpr int with_gzip_header = 16;
  if (deflateInit2(stream_.get(), level, Z_DEFLATED, MAX_WBITS + with_gzip_header, MAX_MEM_LEVEL,
                   Z_DEFAULT_STRATEGY) != Z_OK)
    throw std::bad_alloc();
}

Gzip::~Gzip() {
  deflateEnd(stream_.get());
}

void Gzip::write(std::string_view bytes) {
  // zlib counts in 32 bits.
  constexpr std::size_t most = 1U << 30U;
  for (std::size_t at = 0; at < bytes.size(); at += most) feed(bytes.substr(at, most), Z_NO_FLUSH);
}

void Gzip::finish() {
  feed({}, Z_FINISH);
}

void Gzip::feed(std::string_view bytes, int flush) {
  stream_->next_in = reinterpret_cast<const Bytef*>(bytes.data());
  stream_->avail_in = static_cast<uInt>(bytes.size());
  std::array<char, 1U << 15U> block;
  do {
    stream_->next_out = reinterpret_cast<Bytef*>(block.data());
    stream_->avail_out = block.size();
    deflate(stream_.get(), flush);
    take_({block.data(), block.size() - stream_->avail_out});
  } while (stream_->avail_out == 0);
}

}  // namespace deckmesh
