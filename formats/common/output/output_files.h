#pragma once

#include <fmt/compile.h>

#include <filesystem>
#include <functional>
#include <string_view>
#include <vector>

#include "formats/common/output/file_plan.h"
#include "formats/common/output/print_in_order.h"

namespace deckmesh {

/// A buffered stream into one file. Throws std::system_error if the bytes cannot be written.
class Output {
 public:
  Output(int descriptor, const std::filesystem::path& path)
      : descriptor_(descriptor), path_(path) {}

  void write(std::string_view bytes) {
    if (bytes.size() < full_size) {
      buffer_.append(bytes);
      flush_if_full();
    } else {
      flush();
      write_through(bytes);
    }
  }

  template <class Format, class... Arguments>
  void print(const Format& format, const Arguments&... arguments) {
    fmt::format_to(fmt::appender(buffer_), format, arguments...);
    flush_if_full();
  }

  /// Writes what `print(i, text)` adds to `text` for each i below `count`, in order. Threads make
  /// some of the text while the rest is written.
  template <class Print>
  void print_each(std::size_t count, const Print& print) {
    print_in_order(count, print, [&](std::string_view text) { write(text); });
  }

  /// Of all that was written so far.
  std::size_t size() const { return flushed_size_ + buffer_.size(); }
  void flush();
  /// Nothing may be written afterwards.
  void finish_by_overwriting_start(std::string_view bytes);

 private:
  static constexpr std::size_t full_size = 1U << 18;

  void write_through(std::string_view bytes);
  void flush_if_full() {
    if (buffer_.size() >= full_size) flush();
  }

  int descriptor_;
  const std::filesystem::path& path_;
  fmt::memory_buffer buffer_;
  std::size_t flushed_size_ = 0;
};

/// For a program, not a library: from now on Ctrl-C and other signals to end it first remove the
/// temporary files, or else wait until all files are in place. A file past the size limit is an
/// error like a full disk.
void clean_up_on_signals();

/// Writes files under temporary names and puts them in place only once all are whole, so a failed
/// run leaves no partial file and harms no old one.
class OutputFiles {
 public:
  /// It refuses to write over the inputs.
  explicit OutputFiles(std::span<const std::filesystem::path> inputs = {}) : plan_(inputs) {}
  OutputFiles(const OutputFiles&) = delete;
  OutputFiles& operator=(const OutputFiles&) = delete;
  ~OutputFiles();

  const FilePlan& plan() const { return plan_; }
  /// Throws now what `FilePlan::add_output` would throw once the path is written.
  void check(const std::filesystem::path& path) const { FilePlan(plan_).add_output(path); }

  /// Missing folders are made.
  void write(const std::filesystem::path& path, const std::function<void(Output&)>& contents);
  /// Puts all in place, or none. Returns the paths in the order they were written.
  std::vector<std::filesystem::path> commit();

 private:
  struct Pending {
    std::filesystem::path path;
    /// `path` with links followed, so that a link to the file stays a link.
    std::filesystem::path target;
    std::filesystem::path temporary;
  };
  void make_folder(const std::filesystem::path& folder, const std::filesystem::path& path);

  FilePlan plan_;
  std::vector<Pending> pending_;
  /// The outermost come first.
  std::vector<std::filesystem::path> made_folders_;
};

}  // namespace deckmesh
