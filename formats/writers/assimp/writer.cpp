#include "formats/writers/assimp/writer.h"

#include <assimp/DefaultIOSystem.h>
#include <assimp/scene.h>

#include <assimp/Exporter.hpp>
#include <assimp/IOStream.hpp>
#include <map>
#include <sstream>
#include <utility>

#include "formats/common/output/bytes.h"
#include "formats/common/output/colours.h"
#include "formats/common/output/memory_file.h"
#include "formats/writers/assimp/fbx_repair.h"
#include "kernel/support/words.h"

namespace deckmesh {
namespace {

/// Assimp's types own their arrays, and free them with delete[].
template <class Item>
Item* array_of(std::size_t size, unsigned& count) {
  count = static_cast<unsigned>(size);
  return new Item[size]();
}

/// Text FBX has no way to quote a quote but that of XML, and Assimp holds no longer name.
aiString name_of(std::string_view given, bool is_text_fbx) {
  std::string name;
  for (const char c : start_of(given, is_text_fbx ? 160 : 900))
    name += c == '"' && is_text_fbx ? "&quot;" : std::string(1, c);
  return aiString(name);
}

void fill_mesh(const Part& part, const aiString& name, aiMesh& mesh) {
  mesh.mName = name;
  mesh.mPrimitiveTypes = aiPrimitiveType_TRIANGLE;
  mesh.mVertices = array_of<aiVector3D>(part.mesh.vertices.size(), mesh.mNumVertices);
  std::ranges::transform(part.mesh.vertices, mesh.mVertices, [](const Vec3& v) {
    return aiVector3D(static_cast<float>(v.x), static_cast<float>(v.y), static_cast<float>(v.z));
  });
  mesh.mFaces = array_of<aiFace>(part.mesh.triangles.size(), mesh.mNumFaces);
  for (unsigned i = 0; i < mesh.mNumFaces; ++i) {
    aiFace& face = mesh.mFaces[i];
    face.mIndices = array_of<unsigned>(3, face.mNumIndices);
    std::ranges::copy(part.mesh.triangles[i], face.mIndices);
  }
}

void fill_material(const Part& part, const aiString& name, aiMaterial& material) {
  material.AddProperty(&name, AI_MATKEY_NAME);
  const auto [red, green, blue] = colour_of(part);
  const aiColor4D colour(static_cast<float>(red), static_cast<float>(green),
                         static_cast<float>(blue), 1);
  material.AddProperty(&colour, 1, AI_MATKEY_COLOR_DIFFUSE);
}

std::unique_ptr<aiScene> scene_of(const WriteJob& job, bool is_text_fbx = false) {
  auto scene = std::make_unique<aiScene>();
  scene->mRootNode = new aiNode("deckmesh");
  aiNode& root = *scene->mRootNode;
  root.mChildren = array_of<aiNode*>(job.parts.size(), root.mNumChildren);
  scene->mMeshes = array_of<aiMesh*>(job.parts.size(), scene->mNumMeshes);
  scene->mMaterials = new aiMaterial*[job.parts.size()];
  std::map<std::string_view, unsigned> materials;
  for (unsigned i = 0; i < job.parts.size(); ++i) {
    const Part& part = job.parts[i];
    const auto [material, is_new] = materials.try_emplace(colour_key(part), scene->mNumMaterials);
    if (is_new)
      fill_material(part, name_of(colour_key(part), is_text_fbx),
                    *(scene->mMaterials[scene->mNumMaterials++] = new aiMaterial));
    const aiString name = name_of(part.name, is_text_fbx);
    fill_mesh(part, name, *(scene->mMeshes[i] = new aiMesh));
    scene->mMeshes[i]->mMaterialIndex = material->second;
    aiNode& node = *(root.mChildren[i] = new aiNode(name.C_Str()));
    node.mParent = &root;
    node.mMeshes = array_of<unsigned>(1, node.mNumMeshes);
    node.mMeshes[0] = i;
  }
  return scene;
}

/// Assimp's own blob loses its place when the FBX writer seeks.
class Stream : public Assimp::IOStream {
 public:
  explicit Stream(MemoryFile& file) : file_(file) {}

  std::size_t Read(void* /*bytes*/, std::size_t /*size*/, std::size_t /*count*/) override {
    return 0;
  }
  std::size_t Write(const void* bytes, std::size_t size, std::size_t count) override {
    file_.write({static_cast<const char*>(bytes), size * count});
    return count;
  }
  aiReturn Seek(std::size_t offset, aiOrigin origin) override {
    file_.seek(offset, origin);
    return aiReturn_SUCCESS;
  }
  std::size_t Tell() const override { return file_.position; }
  std::size_t FileSize() const override { return file_.bytes.size(); }
  void Flush() override {}

 private:
  MemoryFile& file_;
};

class IntoMemory : public Assimp::DefaultIOSystem {
 public:
  explicit IntoMemory(MemoryFile& file) : file_(file) {}
  Assimp::IOStream* Open(const char* /*name*/, const char* /*mode*/) override {
    return new Stream(file_);
  }

 private:
  MemoryFile& file_;
};

std::string exported(const aiScene& scene, const char* format) {
  MemoryFile file;
  Assimp::Exporter exporter;
  exporter.SetIOHandler(new IntoMemory(file));
  if (exporter.Export(&scene, format, "deckmesh") != aiReturn_SUCCESS) {
    throw std::runtime_error(
        fmt::format("Assimp cannot write {}: {}", format, exporter.GetErrorString()));
  }
  return std::move(file.bytes);
}

/// Puts `replacement` in the place of what lies between the first `start` and the `end` after it.
void replace_between(std::string& text, std::string_view start, std::string_view end,
                     std::string_view replacement) {
  const std::size_t at = text.find(start);
  if (at == std::string::npos) throw std::logic_error(fmt::format("Assimp wrote no {}", start));
  text.replace(at + start.size(), text.find(end, at + start.size()) - at - start.size(),
               replacement);
}

/// Sets the time of writing to the start of 1970, so that every run gives the same bytes.
void clear_fbx_date(std::string& bytes, bool is_text) {
  constexpr std::array<std::pair<std::string_view, int>, 6> fields{
      {{"Year", 1970}, {"Month", 1}, {"Day", 1}, {"Hour", 0}, {"Minute", 0}, {"Second", 0}}};
  for (const auto& [name, value] : fields) {
    if (is_text) {
      replace_between(bytes, fmt::format("{}: ", name), "\n", std::to_string(value));
    } else {
      // The name is followed by I for an integer, and its four bytes.
      bytes.replace(bytes.find(fmt::format("{}I", name)) + name.size() + 1, 4, bytes_of(value));
    }
  }
}

/// Assimp prints six decimals. So it is shown the number of each vertex in the place of its point,
/// in two floats that hold it exactly.
constexpr std::size_t number_base = 1U << 20;

std::vector<aiVector3D> number_vertices(aiScene& scene) {
  std::vector<aiVector3D> points;
  for (aiMesh* mesh : std::span(scene.mMeshes, scene.mNumMeshes)) {
    for (aiVector3D& vertex : std::span(mesh->mVertices, mesh->mNumVertices)) {
      const std::size_t high = points.size() / number_base;
      const aiVector3D number(static_cast<float>(points.size() % number_base),
                              static_cast<float>(high), 0);
      points.push_back(std::exchange(vertex, number));
    }
  }
  return points;
}

std::string with_points(std::string_view text, const std::vector<aiVector3D>& points) {
  std::string result;
  for (std::size_t at = 0; (at = text.find("\tVertices: *")) != std::string_view::npos;) {
    const std::size_t start = text.find("a: ", at) + 3;
    result += text.substr(0, start);
    std::string numbers(text.substr(start, text.find('}', start) - start));
    text.remove_prefix(start + numbers.size());
    std::ranges::replace(numbers, ',', ' ');
    std::istringstream stream(numbers);
    stream.imbue(std::locale::classic());
    std::string_view separator;
    for (double low = 0, high = 0, zero = 0; stream >> low >> high >> zero; separator = ",\n") {
      const aiVector3D& point = points.at(static_cast<std::size_t>(low + number_base * high));
      result +=
          fmt::format("{}{},{},{}", separator, double{point.x}, double{point.y}, double{point.z});
    }
    result += "\n\t\t";
  }
  return result.append(text);
}

void write_bytes(const WriteJob& job, OutputFiles& files, std::string_view bytes) {
  files.write(job.path, [&](Output& out) { out.write(bytes); });
}

}  // namespace

void write_collada(const WriteJob& job, OutputFiles& files) {
  std::string text = exported(*scene_of(job), "collada");
  replace_between(text, "<created>", "<", "1970-01-01T00:00:00");
  replace_between(text, "<modified>", "<", "1970-01-01T00:00:00");
  replace_between(text, "<unit ", "/>",
                  fmt::format(R"(name="{}" meter="{}")", job.unit.name, job.unit.in(metre)));
  replace_between(text, "<up_axis>", "<", "Z_UP");
  write_bytes(job, files, text);
}

void write_fbx(const WriteJob& job, OutputFiles& files) {
  const std::unique_ptr<aiScene> scene = scene_of(job, job.options.ascii);
  const std::vector<aiVector3D> points =
      job.options.ascii ? number_vertices(*scene) : std::vector<aiVector3D>{};
  aiMetadata& settings = *(scene->mMetaData = new aiMetadata);
  for (const char* key : {"UnitScaleFactor", "OriginalUnitScaleFactor"})
    settings.Add(key, job.unit.in(centimetre));
  for (const char* key : {"UpAxis", "OriginalUpAxis"}) settings.Add(key, 2);
  settings.Add("FrontAxis", 1);
  settings.Add("FrontAxisSign", -1);
  std::string bytes = exported(*scene, job.options.ascii ? "fbxa" : "fbx");
  clear_fbx_date(bytes, job.options.ascii);
  write_bytes(job, files,
              job.options.ascii ? with_points(bytes, points) : assimp::with_list_ends(bytes));
}

}  // namespace deckmesh
