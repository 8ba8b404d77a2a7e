#include <fmt/format.h>

#include "formats/common/input/numbers.h"
#include "formats/readers/meshes/formats.h"
#include "formats/readers/meshes/scanning.h"
#include "kernel/support/words.h"

namespace deckmesh::meshes {
namespace {

struct Type {
  std::array<std::string_view, 2> names;
  std::size_t size;
  double (*decode)(std::string_view bytes);
};

template <class Value>
constexpr Type type_of(std::string_view name, std::string_view other_name) {
  return {{name, other_name}, sizeof(Value), [](std::string_view bytes) {
            return static_cast<double>(value_at<Value>(bytes, 0));
          }};
}

constexpr std::array types{
    type_of<std::int8_t>("char", "int8"),    type_of<std::uint8_t>("uchar", "uint8"),
    type_of<std::int16_t>("short", "int16"), type_of<std::uint16_t>("ushort", "uint16"),
    type_of<std::int32_t>("int", "int32"),   type_of<std::uint32_t>("uint", "uint32"),
    type_of<std::int64_t>("long", "int64"),  type_of<std::uint64_t>("ulong", "uint64"),
    type_of<float>("float", "float32"),      type_of<double>("double", "float64")};

struct Property {
  std::string name;
  const Type* type = nullptr;
  /// Null unless it is a list.
  const Type* count_type = nullptr;
};

struct Element {
  std::string name;
  std::size_t count = 0;
  std::vector<Property> properties{};
};

class PlyReader {
 public:
  PlyReader(std::string name, std::string_view bytes)
      : name_(std::move(name)), bytes_(bytes), rest_(bytes) {}

  Contents read() {
    read_heading();
    for (const Element& element : elements_) {
      for (std::size_t i = 0; i < element.count && !element.properties.empty(); ++i) {
        if (ends_early(element, i)) break;
        read_record(element);
      }
    }
    // The vertices may come last.
    const std::size_t vertex_count = piece_.mesh.vertices.size();
    if (!corners_.empty() && std::ranges::max(corners_) >= vertex_count) {
      refuse(fmt::format("a face names vertex {}, but the file has {}, numbered from 0",
                         std::ranges::max(corners_), vertex_count),
             {name_});
    }
    if (ends_.empty() && vertex_count > 0)
      refuse("it is a cloud of points, with no faces; make a surface of it first", {name_});
    for (std::size_t i = 0, start = 0; i < ends_.size(); start = ends_[i++])
      piece_.add_face(std::span(corners_).subspan(start, ends_[i] - start));
    contents_.forms.emplace_back().pieces.push_back(std::move(piece_));
    contents_.set_slack(is_text_ ? &digits_ : nullptr);
    contents_.place_each_form();
    return std::move(contents_);
  }

 private:
  [[noreturn]] void fail(std::string_view cause, std::string_view place) const {
    const bool has_lines = is_text_ || !is_past_heading_;
    const auto line = static_cast<std::size_t>(std::count(bytes_.begin(), place.begin(), '\n')) + 1;
    refuse(cause, {name_, has_lines ? line : 0});
  }

  /// People take faces out of a file and leave its count. What is missing then shows as holes.
  bool ends_early(const Element& element, std::size_t count) {
    std::string_view rest = rest_;
    if (element.name == "vertex" || !(is_text_ ? take_word(rest) : rest).empty()) return false;
    contents_.diagnostics.push_back(
        {Severity::warning,
         fmt::format("the heading counts {} of '{}', but the file ends after {}", element.count,
                     printable(element.name), count),
         {name_}});
    return true;
  }

  const Type* type_named(std::string_view word) const {
    for (const Type& type : types) {
      if (std::ranges::count(type.names, word) != 0) return &type;
    }
    fail(fmt::format("'{}' is no type of PLY", printable(start_of(word, 40))), word);
  }

  void read_heading() {
    if (!same_word(trimmed(take_line(rest_)), "ply")) fail("it does not start with 'ply'", bytes_);
    while (!is_past_heading_) {
      if (rest_.empty()) fail("its heading has no 'end_header'", rest_);
      std::string_view line = take_line(rest_);
      const std::string_view keyword = take_word(line);
      if (keyword == "format") {
        const std::string_view format = take_word(line);
        is_text_ = format == "ascii";
        is_big_endian_ = format == "binary_big_endian";
        if (!is_text_ && !is_big_endian_ && format != "binary_little_endian")
          fail("its format is neither ascii nor binary", format);
      } else if (keyword == "element") {
        const std::string name = lower_case(take_word(line));
        const std::string_view word = take_word(line);
        const double count = parse_number(word).value_or(-1);
        if (!(count >= 0 && count < no_index)) fail("an element needs a count", word);
        elements_.push_back({name, static_cast<std::size_t>(count)});
      } else if (keyword == "property") {
        if (elements_.empty()) fail("a property comes before any element", keyword);
        read_property(line, elements_.back());
      } else if (keyword == "comment" || keyword == "obj_info") {
        if (!contents_.unit) contents_.unit = unit_stated_in(line);
        if (same_word(take_word(line), "TextureFile")) contents_.lost.insert("textures");
      }
      is_past_heading_ = keyword == "end_header";
    }
    for (const Element& element : elements_) {
      for (const std::string_view axis : {"x", "y", "z"}) {
        if (element.name == "vertex" &&
            std::ranges::count(element.properties, axis, &Property::name) == 0)
          refuse(fmt::format("its vertices have no {}", axis), {name_});
      }
    }
  }

  void read_property(std::string_view line, Element& element) {
    Property& property = element.properties.emplace_back();
    std::string_view word = take_word(line);
    if (word == "list") {
      property.count_type = type_named(take_word(line));
      word = take_word(line);
    }
    property.type = type_named(word);
    property.name = lower_case(take_word(line));
    if (property.name.ends_with("red"))
      contents_.lost.insert(element.name == "vertex" ? "the colours of vertices"
                                                     : "the colours of faces");
    if (element.name == "vertex" && property.name == "x")
      contents_.is_single_precision = !is_text_ && property.type->names[0] == "float";
  }

  /// A value that we do not use may be anything, such as a normal that is no number.
  double take(const Type& type, bool is_position = false) {
    if (is_text_) {
      const std::string_view word = take_word(rest_);
      if (word.empty()) fail("the file ends before all that its heading counts", word);
      const std::optional<double> value = parse_number(word);
      if (is_position && !value) fail("a vertex needs three finite numbers", word);
      if (is_position) digits_.count(word, Digits::Role::position);
      return value.value_or(std::nan(""));
    }
    if (rest_.size() < type.size) fail("the file ends before all that its heading counts", rest_);
    std::array<char, 8> bytes{};
    rest_.remove_prefix(rest_.copy(bytes.data(), type.size));
    if (is_big_endian_) std::reverse(bytes.begin(), bytes.begin() + type.size);
    return type.decode({bytes.data(), type.size});
  }

  Index as_index(double value) const {
    if (!(value >= 0 && value < no_index && value == std::floor(value)))
      fail("a count or the number of a vertex must be whole and not negative", rest_);
    return static_cast<Index>(value);
  }

  void read_record(const Element& element) {
    const bool is_vertex = element.name == "vertex";
    Vec3 point;
    for (const auto& [name, type, count_type] : element.properties) {
      if (count_type != nullptr) {
        list_.clear();
        for (Index left = as_index(take(*count_type)); left > 0; --left)
          list_.push_back(take(*type));
        if (name == "vertex_indices" || name == "vertex_index") add_list(element.name);
      } else if (is_vertex && name.size() == 1 && name[0] >= 'x' && name[0] <= 'z') {
        point[name[0] - 'x'] = take(*type, true);
      } else if (element.name == "edge" && (name == "vertex1" || name == "vertex2")) {
        corners_.push_back(as_index(take(*type)));
      } else {
        take(*type);
      }
    }
    if (is_vertex) piece_.mesh.vertices.push_back(point);
    if (element.name == "edge") ends_.push_back(corners_.size());
    if (is_text_) take_line(rest_);
  }

  void add_list(const std::string& element) {
    if (element != "tristrips") {
      for (const double corner : list_) corners_.push_back(as_index(corner));
      ends_.push_back(corners_.size());
      return;
    }
    // A -1 starts another strip, and every other triangle of one runs backward.
    for (std::size_t i = 0, start = 0; i < list_.size(); ++i) {
      if (list_[i] < 0) start = i + 1;
      if (i < start + 2) continue;
      const std::size_t odd = (i - start) % 2;
      for (const std::size_t place : {i - 2 + odd, i - 1 - odd, i})
        corners_.push_back(as_index(list_[place]));
      ends_.push_back(corners_.size());
    }
  }

  std::string name_;
  std::string_view bytes_;
  std::string_view rest_;
  bool is_past_heading_ = false;
  bool is_text_ = false;
  bool is_big_endian_ = false;
  std::vector<Element> elements_;
  Contents contents_;
  Piece piece_;
  Digits digits_;
  std::vector<double> list_;
  /// Of all faces, and one past the last of each.
  std::vector<Index> corners_;
  std::vector<std::size_t> ends_;
};

}  // namespace

Contents read_ply(const InputFile& file) {
  const std::string_view start = std::string_view(file.bytes).substr(0, 1000);
  if (start.find("format binary") != std::string_view::npos || !SourceText::is_text(file.bytes))
    return PlyReader(file.name, file.bytes).read();
  const SourceText source(file.name, file.bytes);
  return PlyReader(file.name, source.text()).read();
}

}  // namespace deckmesh::meshes
