#include "formats/readers/meshes/zip_archive.h"

#include <fmt/format.h>
#include <zlib.h>

#include <memory>

#include "formats/readers/meshes/contents.h"
#include "formats/readers/meshes/scanning.h"
#include "kernel/support/words.h"

// The offsets are those of PKWARE's APPNOTE. Debian's minizip does not take sizes from zip64
// fields.
namespace deckmesh::meshes {
namespace {

/// A record that starts with a known mark.
class Record {
 public:
  Record(std::string_view bytes, std::size_t start, std::string_view mark)
      : bytes_(bytes.substr(std::min(start, bytes.size()))) {
    if (!bytes_.starts_with(mark)) refuse("it is no zip archive, or one that is cut short");
  }

  std::string_view stretch(std::size_t offset, std::size_t size) const {
    if (offset > bytes_.size() || size > bytes_.size() - offset)
      refuse("this zip archive is damaged or cut short");
    return bytes_.substr(offset, size);
  }
  template <class Value>
  std::size_t number(std::size_t offset) const {
    return value_at<Value>(stretch(offset, sizeof(Value)), 0);
  }

 private:
  std::string_view bytes_;
};

struct Entry {
  std::string name;
  std::size_t method = 0;
  std::size_t checksum = 0;
  std::size_t size = 0;
  std::size_t packed_size = 0;
  std::size_t start = 0;
};

constexpr std::size_t given_elsewhere = 0xFFFFFFFF;

void read_long_numbers(std::string_view extras, Entry& entry) {
  while (extras.size() >= 4) {
    const Record extra(extras, 0, "");
    std::size_t offset = 4;
    for (std::size_t* number : {&entry.size, &entry.packed_size, &entry.start}) {
      if (extra.number<std::uint16_t>(0) != 1 || *number != given_elsewhere) continue;
      *number = extra.number<std::uint64_t>(offset);
      offset += 8;
    }
    extras.remove_prefix(std::min(extras.size(), 4 + extra.number<std::uint16_t>(2)));
  }
}

std::vector<Entry> entries_of(std::string_view bytes) {
  const std::size_t end = bytes.rfind("PK\5\6");
  std::size_t start = Record(bytes, end, "PK\5\6").number<std::uint32_t>(16);
  if (end >= 20 && bytes.substr(end - 20).starts_with("PK\6\7")) {
    const std::size_t long_end = Record(bytes, end - 20, "").number<std::uint64_t>(8);
    start = Record(bytes, long_end, "PK\6\6").number<std::uint64_t>(48);
  }
  std::vector<Entry> entries;
  do {
    const Record record(bytes, start, "PK\1\2");
    const std::size_t name_size = record.number<std::uint16_t>(28);
    const std::size_t extras_size = record.number<std::uint16_t>(30);
    Entry& entry = entries.emplace_back(
        Entry{lower_case(record.stretch(46, name_size)), record.number<std::uint16_t>(10),
              record.number<std::uint32_t>(16), record.number<std::uint32_t>(24),
              record.number<std::uint32_t>(20), record.number<std::uint32_t>(42)});
    read_long_numbers(record.stretch(46 + name_size, extras_size), entry);
    std::ranges::replace(entry.name, '\\', '/');
    if (entry.name.starts_with('/')) entry.name.erase(0, 1);
    start += 46 + name_size + extras_size + record.number<std::uint16_t>(32);
  } while (start < bytes.size() && bytes.substr(start).starts_with("PK\1\2"));
  return entries;
}

/// It stops at damage, or once it has more than `size`.
std::string inflated(std::string_view packed, std::size_t size) {
  z_stream stream{};
  if (inflateInit2(&stream, -MAX_WBITS) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, decltype(&inflateEnd)> guard(&stream, inflateEnd);
  std::string text;
  std::vector<char> block(1U << 16);
  for (int state = Z_OK; state == Z_OK && text.size() <= size;) {
    const std::string_view next = packed.substr(stream.total_in, block.size());
    stream.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(next.data()));
    stream.avail_in = static_cast<uInt>(next.size());
    stream.next_out = reinterpret_cast<Bytef*>(block.data());
    stream.avail_out = static_cast<uInt>(block.size());
    state = inflate(&stream, Z_NO_FLUSH);
    text.append(block.data(), block.size() - stream.avail_out);
  }
  return text;
}

std::string bytes_of(const Entry& entry, std::string_view archive) {
  const Record record(archive, entry.start, "PK\3\4");
  const std::string_view packed = record.stretch(
      30 + record.number<std::uint16_t>(26) + record.number<std::uint16_t>(28), entry.packed_size);
  if (entry.method != 0 && entry.method != Z_DEFLATED) {
    refuse(fmt::format("'{}' in this zip archive is packed by another method than Deflate",
                       printable(entry.name)));
  }
  std::string bytes = entry.method == 0 ? std::string(packed) : inflated(packed, entry.size);
  if (crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()) != entry.checksum)
    refuse(fmt::format("'{}' in this zip archive is damaged or encrypted", printable(entry.name)));
  return bytes;
}

}  // namespace

std::map<std::string, std::string> unzip(std::string_view archive,
                                         const std::vector<std::string_view>& endings) {
  std::map<std::string, std::string> files;
  for (const Entry& entry : entries_of(archive)) {
    if (std::ranges::any_of(endings,
                            [&](std::string_view end) { return entry.name.ends_with(end); }))
      files[entry.name] = bytes_of(entry, archive);
  }
  return files;
}

}  // namespace deckmesh::meshes
