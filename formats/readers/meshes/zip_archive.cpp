#include "formats/readers/meshes/zip_archive.h"

#include <fmt/format.h>
#include <minizip/unzip.h>

#include <memory>

#include "formats/common/threemf.h"
#include "formats/readers/meshes/contents.h"
#include "formats/readers/meshes/scanning.h"
#include "kernel/support/words.h"

namespace deckmesh::meshes {
namespace {

/// Many programs count the disks of a zip64 archive as 0, which minizip takes for no zip64.
void count_one_disk(std::string& bytes) {
  constexpr std::size_t count_offset = 16;
  const std::size_t locator = bytes.rfind("PK\x06\x07");
  if (locator != std::string::npos && locator + count_offset + 8 <= bytes.size() &&
      bytes.compare(locator + count_offset, 8, std::string_view("\0\0\0\0PK\x05\x06", 8)) == 0)
    bytes[locator + count_offset] = 1;
}

}  // namespace

std::map<std::string, std::string> unzip(const InputFile& file,
                                         const std::vector<std::string_view>& endings) {
  MemoryFile memory{file.bytes};
  count_one_disk(memory.bytes);
  zlib_filefunc64_def calls = calls_on(memory);
  const std::unique_ptr<void, decltype(&unzClose)> archive(unzOpen2_64("", &calls), unzClose);
  if (!archive) refuse("it is no zip archive, or one that is cut short", {file.name});
  std::map<std::string, std::string> files;
  std::vector<char> block(1U << 16);
  for (int state = unzGoToFirstFile(archive.get()); state != UNZ_END_OF_LIST_OF_FILE;
       state = unzGoToNextFile(archive.get())) {
    if (state != UNZ_OK ||
        unzGetCurrentFileInfo64(archive.get(), nullptr, block.data(), block.size(), nullptr, 0,
                                nullptr, 0) != UNZ_OK)
      refuse("the list of files in this zip archive is damaged", {file.name});
    std::string name = lower_case(block.data());
    std::ranges::replace(name, '\\', '/');
    if (std::ranges::none_of(endings, [&](std::string_view end) { return name.ends_with(end); }))
      continue;
    std::string& text = files[name.substr(name.starts_with('/') ? 1 : 0)];
    int size = unzOpenCurrentFile(archive.get());
    while (size >= 0 && (size = unzReadCurrentFile(archive.get(), block.data(), block.size())) > 0)
      text.append(block.data(), size);
    if (size < 0 || unzCloseCurrentFile(archive.get()) != UNZ_OK) {
      refuse(fmt::format("'{}' in this zip archive is damaged or encrypted", printable(name)),
             {file.name});
    }
  }
  return files;
}

}  // namespace deckmesh::meshes
