#include "formats/common/input/source_text.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>
#include <fstream>
#include <iostream>
#include <optional>

#include "formats/common/input/decoding.h"
#include "kernel/support/words.h"

namespace deckmesh {
namespace {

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

InputFile InputFile::read(const std::filesystem::path& path, Inputs* inputs) {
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
  InputFile result{path.string(), {}, inputs};
  if (inputs != nullptr) inputs->files.push_back(path);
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

SourceText::SourceText(InputFile file)
    : name_(std::move(file.name)), text_(std::move(file.bytes)), inputs_(file.inputs) {
  bool is_guessed = false;
  if (!is_plain_ascii(text_)) {
    const std::string encoding = inputs_ != nullptr ? inputs_->encoding : "";
    std::optional<DecodedText> decoded = decode(text_, encoding);
    if (!decoded) {
      throw InputError(encoding.empty()
                           ? "this is not a text file"
                           : fmt::format("this is not text in {}, as --encoding says", encoding),
                       {name_});
    }
    text_ = std::move(decoded->text);
    is_guessed = decoded->is_guessed;
  }
  line_starts_.push_back(0);
  for (std::size_t at = text_.find('\n'); at != std::string::npos; at = text_.find('\n', at + 1))
    line_starts_.push_back(at + 1);
  if (!is_guessed || inputs_ == nullptr) return;
  const auto first = std::ranges::find_if(text_, [](unsigned char c) { return c >= 0x80; });
  inputs_->guesses[name_] = diagnostic(
      Severity::warning, first == text_.end() ? 0 : first - text_.begin(),
      "this file is not UTF-8, and is read as Windows-1252; if that garbles its names, give "
      "--encoding, such as cp1251, cp949, cp932 or gbk");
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
