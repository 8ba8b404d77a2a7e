#include "formats/writers/assimp/fbx_repair.h"

#include <array>
#include <bit>
#include <cstdint>
#include <stdexcept>
#include "formats/common/output/bytes.h"

namespace deckmesh::assimp {
namespace {

constexpr std::size_t file_header_size = 27;
/// The offset of the record's end, the count and the size of its properties, and that of its name.
constexpr std::size_t record_header_size = 3 * 8 + 1;
constexpr std::size_t footer_id_size = 16;
/// What follows the padding after the footer's id.
constexpr std::size_t footer_end_size = 144;

std::uint64_t number_at(std::string_view bytes, std::size_t at) {
  std::array<char, 8> field{};
  bytes.copy(field.data(), field.size(), at);
  return std::bit_cast<std::uint64_t>(field);
}

/// Copies the record at `at` with those in it, and returns where it ends.
std::size_t copy_record(std::string_view fbx, std::size_t at, std::string& result) {
  const std::size_t end = number_at(fbx, at);
  const std::size_t property_count = number_at(fbx, at + 8);
  const std::size_t list = at + record_header_size + static_cast<unsigned char>(fbx.at(at + 24)) +
                           number_at(fbx, at + 16);
  if (list > end || end > fbx.size())
    throw std::logic_error("Assimp wrote an FBX record of the wrong size");
  const std::size_t start = result.size();
  result += fbx.substr(at, list - at);
  for (at = list; at < end && number_at(fbx, at) != 0;) at = copy_record(fbx, at, result);
  if (list < end || property_count == 0) result.append(record_header_size, '\0');
  result.replace(start, 8, bytes_of(std::uint64_t{result.size()}));
  return end;
}

}  // namespace

std::string with_list_ends(std::string_view fbx) {
  std::string result(fbx.substr(0, file_header_size));
  std::size_t at = file_header_size;
  // The footer's id, read as an offset, is far beyond the file.
  while (number_at(fbx, at) > at && number_at(fbx, at) < fbx.size())
    at = copy_record(fbx, at, result);
  result.append(record_header_size, '\0');
  result += fbx.substr(fbx.find_first_not_of('\0', at), footer_id_size);
  result.append(16 - result.size() % 16, '\0');
  return result += fbx.substr(fbx.size() - footer_end_size);
}

}  // namespace deckmesh::assimp
