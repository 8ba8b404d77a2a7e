#pragma once

#include <minizip/ioapi.h>

#include <array>
#include <string_view>

#include "formats/common/memory_file.h"

// What reading and writing 3MF share.
namespace deckmesh {

/// Our names and those of 3MF.
inline constexpr std::array<std::pair<std::string_view, std::string_view>, 6> unit_words{
    {{"um", "micron"},
     {"mm", "millimeter"},
     {"cm", "centimeter"},
     {"in", "inch"},
     {"ft", "foot"},
     {"m", "meter"}}};

/// Lets minizip work on an archive in memory.
inline zlib_filefunc64_def calls_on(MemoryFile& file) {
  static constexpr auto of = [](voidpf opaque) { return static_cast<MemoryFile*>(opaque); };
  zlib_filefunc64_def calls{};
  calls.opaque = &file;
  calls.zopen64_file = [](voidpf opaque, const void*, int) { return opaque; };
  calls.zread_file = [](voidpf opaque, voidpf, void* bytes, uLong size) -> uLong {
    return of(opaque)->read(static_cast<char*>(bytes), size);
  };
  calls.zwrite_file = [](voidpf opaque, voidpf, const void* bytes, uLong size) {
    of(opaque)->write({static_cast<const char*>(bytes), size});
    return size;
  };
  calls.ztell64_file = [](voidpf opaque, voidpf) -> ZPOS64_T { return of(opaque)->position; };
  calls.zseek64_file = [](voidpf opaque, voidpf, ZPOS64_T offset, int whence) {
    of(opaque)->seek(offset, whence);
    return 0L;
  };
  calls.zclose_file = calls.zerror_file = [](voidpf, voidpf) { return 0; };
  return calls;
}

}  // namespace deckmesh
