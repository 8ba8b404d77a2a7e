#include <fmt/format.h>

#include <charconv>

#include "formats/readers/meshes/formats.h"
#include "formats/readers/meshes/mtl.h"
#include "formats/readers/meshes/scanning.h"
#include "kernel/support/words.h"

namespace deckmesh::meshes {
namespace {

/// Takes a line off the text, with those that a backslash at its end joins to it.
std::string_view take_statement(std::string_view& text) {
  const std::string_view first = take_line(text);
  std::string_view last = first;
  const bool may_go_on = trimmed(first).find_first_of("vfl") == 0;
  while (may_go_on && trimmed(last).ends_with('\\') && !text.empty()) last = take_line(text);
  return {first.begin(), last.end()};
}

class ObjReader {
 public:
  explicit ObjReader(const SourceText& source) : source_(source), picker_(vertices_) {}

  Contents read() {
    // A face may name a vertex that comes after it.
    for_each_statement([&](std::string_view keyword, std::string_view rest) {
      if (keyword == "v") read_vertex(rest);
      if (keyword == "mtllib") read_libraries(rest);
      if (keyword.starts_with('#') && vertices_.empty() && !contents_.unit)
        contents_.unit = unit_stated_in({keyword.begin(), rest.end()});
    });
    for_each_statement([&](std::string_view keyword, std::string_view rest) {
      if (keyword == "v") {
        ++vertices_so_far_;
      } else if (keyword == "f" || keyword == "l") {
        read_corners(rest, keyword == "l");
      } else if (keyword == "o" || keyword == "g") {
        if (keyword == "o") contents_.forms.push_back({std::string(trimmed(rest))});
        group_ = keyword == "g" ? trimmed(rest) : "";
        pieces_.clear();
      } else if (keyword == "usemtl") {
        material_ = trimmed(rest);
      } else if (keyword == "p") {
        contents_.lost.insert("single points");
      } else if (keyword == "surf" || keyword == "curv") {
        contents_.leave_out("free-form curves and surfaces are left out; export them as polygons",
                            source_.location(offset_of(rest)));
      }
    });
    contents_.set_slack(&digits_);
    contents_.place_each_form();
    return std::move(contents_);
  }

 private:
  template <class Visit>
  void for_each_statement(const Visit& visit) const {
    for (std::string_view text = source_.text(); !text.empty();) {
      std::string_view rest = take_statement(text);
      const std::string_view word = take_word(rest);
      if (word.starts_with('#')) {
        visit(word, rest);
      } else {
        visit(lower_case(word), rest);
      }
    }
  }

  std::size_t offset_of(std::string_view word) const { return word.data() - source_.text().data(); }

  void read_vertex(std::string_view rest) {
    rest = rest.substr(0, rest.find('#'));
    vertices_.push_back(take_point(rest, source_, digits_));
    // One more number is a weight, which only free-form surfaces use.
    take_word(rest);
    if (!take_word(rest).empty()) contents_.lost.insert("the colours of vertices");
  }

  /// The rest of the line is one name, or else several.
  void read_libraries(std::string_view rest) {
    const auto read_library = [&](std::string_view name) {
      std::string relative(name);
      std::ranges::replace(relative, '\\', '/');
      const auto path = as_on_disk(std::filesystem::path(source_.name()).parent_path() / relative);
      if (std::error_code ignored; !std::filesystem::is_regular_file(path, ignored)) return false;
      try {
        read_mtl(source_.read_other(path), materials_);
        return true;
      } catch (const InputError&) {
        return false;
      }
    };
    const std::string_view whole = trimmed(rest);
    if (whole.empty() || read_library(whole)) return;
    for (std::string_view name = take_word(rest); !name.empty(); name = take_word(rest)) {
      if (read_library(name)) continue;
      contents_.lost.insert(fmt::format("the colours in the missing '{}'", printable(whole)));
    }
  }

  void read_corners(std::string_view rest, bool is_line) {
    rest = rest.substr(0, rest.find('#'));
    corners_.clear();
    for (std::string_view word = take_word(rest); !word.empty(); word = take_word(rest)) {
      if (word.ends_with('\\')) word.remove_suffix(1);
      if (!word.empty()) corners_.push_back(vertex_named(word));
    }
    if (corners_.size() < 2) {
      contents_.lost.insert("single points");
      return;
    }
    if (contents_.forms.empty()) contents_.forms.emplace_back();
    std::vector<Piece>& pieces = contents_.forms.back().pieces;
    const auto [entry, is_new] = pieces_.try_emplace(material_, pieces.size(), piece_count_);
    if (is_new) {
      ++piece_count_;
      pieces.push_back({std::string(group_), material_named(std::string(material_))});
    }
    const auto [place, key] = entry->second;
    if (!is_line) return picker_.add_face(corners_, pieces[place], key);
    for (std::size_t i = 1; i < corners_.size(); ++i)
      pieces[place].lines.push_back({{vertices_[corners_[i - 1]], vertices_[corners_[i]]}, {}});
  }

  Index vertex_named(std::string_view word) const {
    const std::string_view digits = word.substr(0, word.find('/'));
    std::int64_t number = 0;
    const auto [end, error] =
        std::from_chars(digits.begin() + (digits.starts_with('+') ? 1 : 0), digits.end(), number);
    if (error != std::errc() || end != digits.end())
      source_.fail(offset_of(word), "a corner must be the number of a vertex");
    const std::int64_t place = number < 0 ? vertices_so_far_ + number : number - 1;
    if (place < 0 || place >= std::ssize(vertices_)) {
      source_.fail(offset_of(word),
                   fmt::format("there is no vertex {}: the file has {}, numbered from 1", number,
                               vertices_.size()));
    }
    return static_cast<Index>(place);
  }

  Material material_named(const std::string& name) {
    const auto known = materials_.find(name);
    // Blender writes the second where a face has no material.
    if (known == materials_.end()) return {name == "(null)" ? "" : name};
    contents_.lost.insert(known->second.lost.begin(), known->second.lost.end());
    return known->second.material;
  }

  const SourceText& source_;
  Contents contents_;
  Digits digits_;
  std::vector<Vec3> vertices_;
  std::int64_t vertices_so_far_ = 0;
  VertexPicker picker_;
  std::map<std::string, MtlEntry> materials_;
  std::string_view group_;
  std::string_view material_;
  /// By material, the place and the key of each piece of the present group.
  std::map<std::string_view, std::pair<std::size_t, Index>> pieces_;
  Index piece_count_ = 0;
  std::vector<Index> corners_;
};

}  // namespace

Contents read_obj(const SourceText& source) {
  return ObjReader(source).read();
}

}  // namespace deckmesh::meshes
