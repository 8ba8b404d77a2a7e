#include "formats/common/input/source_text.h"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>
#include <fstream>
#include <iostream>
#include <optional>

#include "kernel/support/words.h"

namespace deckmesh {
namespace {

std::optional<std::string> to_utf8(std::string_view bytes, const char* encoding) {
  std::string input(bytes);
  std::string output(3 * input.size(), '\0');
  char* from = input.data();
  char* to = output.data();
  std::size_t unread = input.size();
  std::size_t room = output.size();
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  iconv(converter, &from, &unread, &to, &room);
  iconv_close(converter);
  if (unread != 0) return std::nullopt;
  output.resize(output.size() - room);
  return output;
}

/// The encodings to try, in order.
std::vector<const char*> likely_encodings(std::string_view bytes) {
  if (bytes.starts_with(std::string_view("\xFF\xFE\0\0", 4))) return {"UTF-32LE"};
  if (bytes.starts_with(std::string_view("\0\0\xFE\xFF", 4))) return {"UTF-32BE"};
  const bool has_pair = bytes.size() >= 2;
  if (bytes.starts_with("\xFF\xFE") || (has_pair && bytes[0] != 0 && bytes[1] == 0)) {
    return {"UTF-16LE"};
  }
  if (bytes.starts_with("\xFE\xFF") || (has_pair && bytes[0] == 0)) return {"UTF-16BE"};
  return {"UTF-8", "WINDOWS-1252", "ISO-8859-1"};
}

bool is_plain_ascii(std::string_view bytes) {
  // With no early exit, the compiler takes many bytes at a time.
  unsigned char unusual = 0;
  for (const char c : bytes)
    unusual |= static_cast<int>(static_cast<signed char>(c) <= 0) | static_cast<int>(c == '\r') |
               static_cast<int>(c == 0x1A);
  return unusual == 0;
}

std::optional<std::string> decode(std::string_view bytes) {
  for (const char* encoding : likely_encodings(bytes)) {
    if (auto text = to_utf8(bytes, encoding))
      return text->find('\0') == std::string::npos ? text : std::nullopt;
  }
  return std::nullopt;
}

/// Undoes what editors and word processors do to plain text.
std::string plain(std::string_view text) {
  static constexpr std::array<std::pair<std::string_view, std::string_view>, 18> replacements{{
      {"\r\n", "\n"},
      {"\r", "\n"},
      {"\x1A", ""},
      {"\uFEFF", ""},
      {"\u200B", ""},
      {"\u00A0", " "},
      {"\u202F", " "},
      {"\u2009", " "},
      {"\u2212", "-"},
      {"\u2013", "-"},
      {"\u201C", "\""},
      {"\u201D", "\""},
      {"\u201E", "\""},
      {"\u2018", "'"},
      {"\u2019", "'"},
      {"\u2010", "-"},
      {"\u2011", "-"},
      {"\u2028", "\n"},
  }};
  std::string result;
  result.reserve(text.size());
  while (!text.empty()) {
    const auto* unusual = std::ranges::find_if(
        text, [](unsigned char c) { return c >= 0x80 || c == '\r' || c == 0x1A; });
    result.append(text.begin(), unusual);
    text = {unusual, text.end()};
    const auto* match = std::ranges::find_if(
        replacements, [&](const auto& replacement) { return text.starts_with(replacement.first); });
    const std::string_view taken = match == replacements.end() ? text.substr(0, 1) : match->first;
    result += match == replacements.end() ? taken : match->second;
    text.remove_prefix(taken.size());
  }
  return result;
}

InputFile with_rest_of(std::istream& stream, InputFile file) {
  std::array<char, 1U << 16> block{};
  while (stream.read(block.data(), block.size()).gcount() > 0)
    file.bytes.append(block.data(), stream.gcount());
  if (stream.bad()) throw InputError("cannot read this file to its end", {file.name});
  return file;
}

}  // namespace

std::filesystem::path as_on_disk(const std::filesystem::path& path) {
  std::error_code ignored;
  if (path.empty() || std::filesystem::exists(path, ignored)) return path;
  std::vector<std::filesystem::path> matches;
  for (const auto& entry : std::filesystem::directory_iterator(
           std::filesystem::absolute(path, ignored).parent_path(), ignored)) {
    if (same_word(entry.path().filename().string(), path.filename().string())) {
      matches.push_back(entry.path().filename());
    }
  }
  return matches.size() == 1 ? path.parent_path() / matches[0] : path;
}

InputFile InputFile::read(const std::filesystem::path& path) {
  std::error_code error;
  if (std::filesystem::is_directory(path, error))
    throw InputError("this is a folder, not a file", {path.string()});
  // A device may never end.
  if (std::filesystem::is_character_file(path, error) ||
      std::filesystem::is_block_file(path, error))
    throw InputError("this is a device, not a file", {path.string()});
  std::ifstream file(path, std::ios::binary);
  if (!file)
    throw InputError(fmt::format("cannot read this file: {}", std::strerror(errno)),
                     {path.string()});
  InputFile result{path.string(), {}};
  if (std::filesystem::is_regular_file(path, error))
    result.bytes.reserve(std::filesystem::file_size(path));
  return with_rest_of(file, std::move(result));
}

InputFile InputFile::read_standard_input() {
  return with_rest_of(std::cin, {"<stdin>", {}});
}

std::string InputFile::extension() const {
  return lower_case(std::filesystem::path(name).extension().string());
}

SourceText::SourceText(std::string name, std::string bytes)
    : name_(std::move(name)), text_(std::move(bytes)) {
  if (!is_plain_ascii(text_)) {
    const std::optional<std::string> decoded = decode(text_);
    if (!decoded) throw InputError("this is not a text file", {name_});
    text_ = plain(*decoded);
  }
  line_starts_.push_back(0);
  for (std::size_t at = text_.find('\n'); at != std::string::npos; at = text_.find('\n', at + 1))
    line_starts_.push_back(at + 1);
}

SourceText SourceText::read(const std::filesystem::path& path) {
  return {path.string(), InputFile::read(path).bytes};
}

bool SourceText::is_text(std::string_view bytes) {
  return is_plain_ascii(bytes) || decode(bytes);
}

SourceLocation SourceText::location(std::size_t offset) const {
  const auto next_line = std::ranges::upper_bound(line_starts_, offset);
  const std::string_view before = text().substr(*(next_line - 1), offset - *(next_line - 1));
  return {name_, static_cast<std::size_t>(next_line - line_starts_.begin()),
          1 + before.size() -
              static_cast<std::size_t>(std::ranges::count_if(before, continues_character))};
}

Diagnostic SourceText::diagnostic(Severity severity, std::size_t offset,
                                  std::string message) const {
  const SourceLocation place = location(offset);
  const std::size_t start = line_starts_[place.line - 1];
  return {severity, std::move(message), place,
          text_.substr(start, text_.find('\n', start) - start)};
}

void SourceText::fail(std::size_t offset, std::string message) const {
  throw InputError({diagnostic(Severity::error, offset, std::move(message))});
}

}  // namespace deckmesh
