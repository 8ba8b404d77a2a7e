#pragma once

#include <array>
#include <bit>
#include <string>

#include "formats/common/base64.h"
#include "formats/common/output/output_files.h"
#include "kernel/vec3.h"

// Numbers as binary files hold them.
namespace deckmesh {

static_assert(std::endian::native == std::endian::little, "the binary formats are little-endian");

template <class Value>
void put(std::string& bytes, const Value& value) {
  bytes.append(std::bit_cast<std::array<char, sizeof value>>(value).data(), sizeof value);
}

template <class Value>
std::string bytes_of(const Value& value) {
  std::string bytes;
  put(bytes, value);
  return bytes;
}

inline void put_floats(std::string& bytes, const Vec3& v) {
  put(bytes, std::array{static_cast<float>(v.x), static_cast<float>(v.y), static_cast<float>(v.z)});
}

/// Writes bytes as base64 as they come.
class Base64 {
 public:
  explicit Base64(Output& out) : out_(out) {}

  void write(std::string_view bytes) {
    for (const char byte : bytes) {
      bits_ = bits_ << 8U | static_cast<unsigned char>(byte);
      for (held_ += 8; held_ >= 6; held_ -= 6) write_digit(bits_ >> (held_ - 6));
    }
  }

  void finish() {
    if (held_ == 0) return;
    write_digit(bits_ << (6 - held_));
    out_.write(held_ == 2 ? "==" : "=");
  }

 private:
  void write_digit(unsigned value) { out_.write(base64_digits.substr(value & 63U, 1)); }

  Output& out_;
  unsigned bits_ = 0;
  unsigned held_ = 0;
};

}  // namespace deckmesh
