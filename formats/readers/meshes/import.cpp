#include "formats/readers/meshes/import.h"

#include <assimp/DefaultIOSystem.h>
#include <assimp/MemoryIOWrapper.h>
#include <assimp/commonMetaData.h>
#include <assimp/config.h>
#include <assimp/postprocess.h>
#include <fmt/compile.h>

#include <assimp/Importer.hpp>

#include "formats/common/input/numbers.h"
#include "formats/readers/meshes/reader.h"
#include "formats/readers/meshes/threemf_headings.h"
#include "kernel/rounding/rounding.h"
#include "kernel/support/words.h"

namespace deckmesh::assimp {
namespace {

/// Single precision holds every whole number below this.
constexpr std::size_t index_base = 1U << 20;

/// Serves one file from memory, and those that it names from the disk.
class Files : public Assimp::DefaultIOSystem {
 public:
  Files(std::string name, std::string_view bytes) : name_(std::move(name)), bytes_(bytes) {}

  bool Exists(const char* name) const override {
    return name == name_ || DefaultIOSystem::Exists(name);
  }
  Assimp::IOStream* Open(const char* name, const char* mode) override {
    if (name != name_) return DefaultIOSystem::Open(name, mode);
    return new Assimp::MemoryIOStream(reinterpret_cast<const std::uint8_t*>(bytes_.data()),
                                      bytes_.size());
  }

 private:
  std::string name_;
  std::string_view bytes_;
};

std::string text_in(const aiMetadata* data, const std::string& key) {
  return value_in<aiString>(data, key).value_or(aiString()).C_Str();
}

std::string_view take_word(std::string_view& line) {
  line = trimmed(line);
  const std::string_view word = line.substr(0, line.find_first_of(" \t"));
  line.remove_prefix(word.size());
  return word;
}

/// ".obj" or ".stl" for text in one of those formats, or else nothing.
std::string text_format_of(std::string_view text, const std::string& extension) {
  const bool is_either = extension == ".obj" || extension == ".stl";
  if (!is_either && knows_extension(extension)) return "";
  if (same_word(trimmed(text).substr(0, 5), "solid")) return ".stl";
  if (text.starts_with("v ") || text.find("\nv ") != std::string_view::npos) return ".obj";
  return is_either ? extension : "";
}

}  // namespace

std::optional<double> number_in(const aiMetadata* data, const std::string& key) {
  if (const auto value = value_in<double>(data, key)) return value;
  if (const auto value = value_in<float>(data, key)) return *value;
  if (const auto value = value_in<std::int32_t>(data, key)) return *value;
  if (const auto value = value_in<std::uint64_t>(data, key)) return static_cast<double>(*value);
  return std::nullopt;
}

Import::Import(const InputFile& file) {
  std::string name = file.name;
  std::string text;
  if (SourceText::is_text(file.bytes)) {
    const SourceText source(file.name, file.bytes);
    const std::string format = text_format_of(source.text(), file.extension());
    if (!format.empty()) text = without_vertices(source);
    if (file.extension() != format) name += format;
    if (source.text().starts_with("ply\n") || source.text().starts_with("OFF"))
      text = std::string(source.text()) + '\n';
  }
  Assimp::Importer importer;
  importer.SetIOHandler(new Files(name, text.empty() ? file.bytes : text));
  importer.SetPropertyBool(AI_CONFIG_IMPORT_NO_SKELETON_MESHES, true);
  importer.SetPropertyBool(AI_CONFIG_IMPORT_COLLADA_USE_COLLADA_NAMES, true);
  if (importer.ReadFile(name, aiProcess_ValidateDataStructure) == nullptr) {
    throw InputError(fmt::format("cannot read this as a mesh: {}",
                                 trimmed(printable(importer.GetErrorString()))),
                     {file.name});
  }
  scene_.reset(importer.GetOrphanedScene());
  find_convention(file);
}

/// Assimp holds only floats, and cuts names at a blank. So in OBJ and STL text we keep the vertices
/// and names ourselves, and show Assimp their numbers.
std::string Import::without_vertices(const SourceText& source) {
  const std::string_view text = source.text();
  std::string result;
  std::map<std::string_view, std::string> stand_ins;
  for (std::size_t start = 0; start < text.size();) {
    const std::string_view line = text.substr(start, text.find('\n', start) - start);
    start += line.size() + 1;
    std::string_view rest = line;
    const std::string keyword = lower_case(take_word(rest));
    if (keyword == "v" || keyword == "vertex") {
      fmt::format_to(std::back_inserter(result), FMT_COMPILE("{} {} {} 0\n"), keyword,
                     vertices_.size() % index_base, vertices_.size() / index_base);
      Vec3& vertex = vertices_.emplace_back();
      for (int axis = 0; axis < 3; ++axis) {
        const std::string_view word = take_word(rest);
        const std::optional<double> value = parse_number(word);
        if (!value) {
          source.fail(
              (word.empty() ? line : word).data() - text.data(),
              "a vertex needs three finite numbers, with a decimal point and blanks between them");
        }
        vertex[axis] = *value;
        digits_.count(word, Digits::Role::position);
      }
    } else if ((keyword == "o" || keyword == "g" || keyword == "solid") && !trimmed(rest).empty()) {
      const std::string& stand_in =
          stand_ins.try_emplace(trimmed(rest), fmt::format("name{}", stand_ins.size()))
              .first->second;
      names_[stand_in] = trimmed(rest);
      result += fmt::format("{} {}\n", keyword, stand_in);
    } else if (!keyword.empty()) {
      result.append(keyword)
          .append(keyword == "endsolid" ? "" : (keyword == "facet" ? " normal 0 0 0" : rest))
          .append("\n");
    }
  }
  // Assimp takes a short text for a binary STL file that was cut off.
  return result.append(100, '\n');
}

void Import::find_convention(const InputFile& file) {
  const Frame from_y_up{{}, {1, 0, 0}, {0, 0, 1}, {0, -1, 0}};
  const std::string format = text_in(scene_->mMetaData, AI_METADATA_SOURCE_FORMAT);
  const auto is = [&](std::string_view name) {
    return lower_case(format).find(name) != std::string::npos;
  };
  if (is("gltf") || is("collada")) {
    // Assimp has brought Collada to the conventions of glTF.
    unit_ = find_unit(text_in(scene_->mRootNode->mMetaData, "unit")).value_or(metre);
    map_ = from_y_up;
    has_linear_colours_ = is("gltf");
  } else if (is("fbx")) {
    // Assimp holds it as a float, which is not quite the decimal that was meant.
    const double centimetres = number_in(scene_->mMetaData, "UnitScaleFactor").value_or(1);
    const double scale = 10 * parse_number(fmt::format("{:.7g}", centimetres)).value_or(1);
    const Frame turn = number_in(scene_->mMetaData, "UpAxis") == 1 ? from_y_up : Frame{};
    map_ = {{}, scale * turn.x, scale * turn.y, scale * turn.z};
  } else if (is("3mf")) {
    const ThreeMfHeadings headings = read_3mf_headings(file);
    unit_ = headings.unit;
    for (const auto& [id, name] : headings.names) names_["Object_" + id] = names_[id] = name;
  } else if (const std::string_view start = std::string_view(file.bytes).substr(0, 80);
             start.find("deckmesh") != std::string_view::npos) {
    // Our own STL and OBJ files name their unit.
    std::string_view rest = start.substr(std::min(start.find("unit: "), start.size()));
    rest = rest.substr(0, rest.find_first_of("\r\n"));
    take_word(rest);
    unit_ = find_unit(take_word(rest)).value_or(millimetre);
  }
}

Vec3 Import::vertex(const aiVector3D& given) const {
  if (!is_exact()) return {given.x, given.y, given.z};
  const double index = given.x + static_cast<double>(index_base) * given.y;
  if (!(index >= 0 && index < static_cast<double>(vertices_.size())))
    throw InputError("a face names a vertex that cannot be read");
  return vertices_[static_cast<std::size_t>(index)];
}

std::string Import::name(const aiString& given) const {
  const auto known = names_.find(given.C_Str());
  if (known != names_.end()) return printable(known->second);
  const std::string text(trimmed(printable(given.C_Str())));
  // In 3MF it puts the id of a list of materials before each.
  if (!names_.empty() && !is_exact() && text.starts_with("id"))
    return text.substr(text.find('_') + 1);
  const bool is_made_up = text.starts_with('<') || text.starts_with('$') ||
                          text == "defaultobject" || text == AI_DEFAULT_MATERIAL_NAME;
  return is_made_up ? "" : text;
}

double Import::slack_of(const Mesh& mesh) const {
  const double size = bounds_of(mesh).magnitude();
  // Assimp may be off by a step or two of single precision.
  const double single = 0x1p-22 * size;
  if (!is_exact()) return single;
  Doubt doubt;
  doubt.add_length(size);
  const double printed = digits_.slack(doubt).x;
  const auto is_single = [](const Vec3& vertex) {
    return rounded(vertex, Precision::float32) == vertex;
  };
  // Up to nine digits are what a program prints that holds single precision.
  return printed > 1e-10 * size || std::ranges::all_of(mesh.vertices, is_single)
             ? std::max(printed, single)
             : printed;
}

}  // namespace deckmesh::assimp
