#include "formats/common/output/zip_writer.h"

#include <minizip/zip.h>

#include <stdexcept>
#include <utility>

namespace deckmesh {
namespace {

/// Lets minizip work on an archive in memory.
zlib_filefunc64_def calls_on(MemoryFile& file) {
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

void expect_success(int status) {
  if (status != ZIP_OK) throw std::runtime_error("the zip archive could not be packed");
}

}  // namespace

ZipWriter::ZipWriter() {
  zlib_filefunc64_def calls = calls_on(file_);
  archive_ = zipOpen2_64("", APPEND_STATUS_CREATE, nullptr, &calls);
}

ZipWriter::~ZipWriter() {
  if (archive_ != nullptr) zipClose(archive_, nullptr);
}

void ZipWriter::add_xml(const std::string& name, std::string_view text) {
  constexpr std::string_view declaration = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";
  zip_fileinfo info{};
  info.tmz_date.tm_mday = 1;
  info.tmz_date.tm_year = 1980;
  const int is_huge = text.size() > 0xF0000000U ? 1 : 0;
  expect_success(zipOpenNewFileInZip64(archive_, name.c_str(), &info, nullptr, 0, nullptr, 0,
                                       nullptr, Z_DEFLATED, 3, is_huge));
  for (std::string_view piece = declaration; !piece.empty(); text.remove_prefix(piece.size())) {
    expect_success(
        zipWriteInFileInZip(archive_, piece.data(), static_cast<unsigned>(piece.size())));
    piece = text.substr(0, 1U << 24);
  }
  expect_success(zipCloseFileInZip(archive_));
}

std::string_view ZipWriter::finish() {
  expect_success(zipClose(std::exchange(archive_, nullptr), nullptr));
  return file_.bytes;
}

}  // namespace deckmesh
