#include "formats/readers/meshes/gltf/document.h"

#include <fmt/format.h>

#include "formats/common/base64.h"
#include "formats/readers/meshes/contents.h"
#include "formats/readers/meshes/percent_codes.h"
#include "formats/readers/meshes/scanning.h"
#include "kernel/support/words.h"

namespace deckmesh::meshes::gltf {
namespace {

/// The library copies values by recursion, which a hostile depth would overflow.
void check_depth(std::string_view text) {
  int depth = 0;
  bool is_quoted = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (c == '\\') ++i;
    if (c == '"') is_quoted = !is_quoted;
    if (is_quoted) continue;
    if (c == ']' || c == '}') --depth;
    if ((c == '[' || c == '{') && ++depth > deepest_node)
      refuse("its JSON is nested deeper than the limit of 200");
  }
}

/// The JSON and the binary chunk. They need not be padded as the standard asks.
std::pair<std::string_view, std::string_view> chunks_of(std::string_view bytes) {
  constexpr std::size_t text_start = 20;
  if (bytes.size() < text_start) refuse("this GLB file is cut short");
  const std::size_t size = value_at<std::uint32_t>(bytes, 12);
  if (size > bytes.size() - text_start) refuse("this GLB file is cut short");
  const std::string_view text = bytes.substr(text_start, size);
  const std::string_view rest = bytes.substr(text_start + size);
  const std::size_t mark = rest.substr(0, 12).find(std::string_view("BIN\0", 4), 4);
  return {text.substr(0, text.find('\0')),
          mark == std::string_view::npos ? "" : rest.substr(mark + 4)};
}

}  // namespace

const Json& field(const Json& object, std::string_view key) {
  static const Json none;
  if (!object.is_object()) return none;
  const auto found = object.find(key);
  return found == object.end() ? none : *found;
}

std::size_t count_in(const Json& object, std::string_view key, std::size_t otherwise) {
  const Json& value = field(object, key);
  if (value.is_null()) return otherwise;
  if (!value.is_number() || !(value.get<double>() >= 0 && value.get<double>() < 0x1p40))
    refuse(fmt::format("'{}' must be a whole number that is not negative", key));
  return static_cast<std::size_t>(value.get<double>());
}

std::vector<double> numbers_in(const Json& object, std::string_view key) {
  std::vector<double> numbers;
  for (const Json& value : field(object, key)) {
    if (!value.is_number()) refuse(fmt::format("'{}' must be a list of numbers", key));
    numbers.push_back(value.get<double>());
  }
  return numbers;
}

std::string text_in(const Json& object, std::string_view key) {
  const Json& value = field(object, key);
  return value.is_string() ? value.get<std::string>() : "";
}

Document::Document(const InputFile& file) : name_(file.name), inputs_(file.inputs) {
  const bool is_binary = file.bytes.starts_with("glTF");
  std::string_view text = file.bytes;
  if (is_binary) std::tie(text, binary_chunk_) = chunks_of(file.bytes);
  // Names in another encoding than UTF-8 would be refused.
  const bool is_plain =
      std::ranges::all_of(text, [](char c) { return static_cast<signed char>(c) > 0; });
  std::optional<SourceText> decoded;
  check_depth(text);
  if (!is_plain && !Json::accept(text) && SourceText::is_text(text)) {
    text = decoded.emplace(InputFile{name_, std::string(text), inputs_}).text();
    check_depth(text);
  }
  try {
    root_ = Json::parse(text);
  } catch (const Json::parse_error& error) {
    const auto lines =
        static_cast<std::size_t>(std::ranges::count(text.substr(0, error.byte), '\n'));
    refuse(error.byte > text.size() ? "its JSON is cut short" : "its JSON is not sound here",
           {name_, is_binary ? 0 : lines + 1});
  } catch (const Json::out_of_range&) {
    refuse("a number in its JSON is too large");
  }
}

const Json& Document::entry(std::string_view list, const Json& number) const {
  const Json& entries = field(root_, list);
  if (!number.is_number() || !entries.is_array() ||
      !(number.get<double>() >= 0 && number.get<double>() < static_cast<double>(entries.size()))) {
    refuse(fmt::format("it refers to entry {} of '{}', which it does not have",
                       number.is_number() ? number.dump() : "?", list));
  }
  return entries[number.get<std::size_t>()];
}

std::string_view Document::buffer(const Json& number) {
  const Json& own = entry("buffers", number);
  if (const auto known = buffers_.find(&own); known != buffers_.end()) return known->second;
  const std::string uri = text_in(own, "uri");
  if (uri.empty()) return binary_chunk_;
  if (uri.starts_with("data:"))
    return buffers_[&own] = from_base64(std::string_view(uri).substr(uri.find(',') + 1));
  const auto path = as_on_disk(std::filesystem::path(name_).parent_path() / percent_decoded(uri));
  if (std::error_code ignored; !std::filesystem::is_regular_file(path, ignored))
    refuse(fmt::format("its data are in '{}', which is not there", printable(start_of(uri, 200))));
  return buffers_[&own] = InputFile::read(path, inputs_).bytes;
}

std::string_view Document::bytes_of(const Json& view) {
  for (const std::string_view name : {"EXT_meshopt_compression", "KHR_meshopt_compression"}) {
    if (!field(field(view, "extensions"), name).is_null() &&
        field(entry("buffers", field(view, "buffer")), "uri").is_null())
      refuse(fmt::format("it is compressed with {}; save it without", name));
  }
  const std::string_view whole = buffer(field(view, "buffer"));
  const std::size_t offset = count_in(view, "byteOffset");
  const std::size_t size = count_in(view, "byteLength");
  if (offset + size > whole.size()) refuse("its data are shorter than it says; is it cut short?");
  return whole.substr(offset, size);
}

}  // namespace deckmesh::meshes::gltf
