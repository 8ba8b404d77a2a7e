#include "formats/registry.h"

#include "formats/forbild/reader.h"
#include "formats/lagrit/reader.h"
#include "formats/msh.h"
#include "formats/obj.h"
#include "formats/stl.h"
#include "formats/vtu.h"
#include "kernel/words.h"

namespace deckmesh {
namespace {

const std::vector<Reader>& readers() {
  static const std::vector<Reader> table{
      {"forbild", {".pha", ".phm"}, forbild::recognises, forbild::read},
      {"lagrit", {".lgi", ".mlgi", ".lgc"}, lagrit::recognises, lagrit::read},
  };
  return table;
}

constexpr std::array writers{
    Writer{".stl", Precision::float32, write_stl},
    Writer{".obj", Precision::float64, write_obj},
    Writer{".vtu", Precision::float64, write_vtu},
    Writer{".msh", Precision::float64, write_msh},
};

template <class Table, class Entry>
std::string choices(const Table& table, std::string_view Entry::*name) {
  std::vector<std::string_view> names(table.size());
  std::ranges::transform(table, names.begin(), name);
  return list_of(names, "or");
}

}  // namespace

const Reader& reader_for(const SourceText& source, std::string_view language) {
  const std::string languages = choices(readers(), &Reader::language);
  if (!language.empty()) {
    for (const Reader& reader : readers()) {
      if (same_word(reader.language, language)) return reader;
    }
    throw InputError(fmt::format("unknown language '{}'; --from takes {}", language, languages));
  }
  const std::string extension =
      lower_case(std::filesystem::path(source.name()).extension().string());
  for (const Reader& reader : readers()) {
    if (std::ranges::count(reader.extensions, extension) != 0) return reader;
  }
  for (const Reader& reader : readers()) {
    if (reader.recognises(source.text())) return reader;
  }
  throw InputError(
      fmt::format("cannot tell the language of this file; name it with --from {}", languages),
      {source.name()});
}

const Writer& writer_for(const std::filesystem::path& path) {
  for (const Writer& writer : writers) {
    if (same_word(writer.extension, path.extension().string())) return writer;
  }
  throw InputError(fmt::format("cannot tell which format to write as '{}'; end its name in {}",
                               path.string(), choices(writers, &Writer::extension)));
}

}  // namespace deckmesh
