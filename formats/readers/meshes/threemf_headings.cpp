#include "formats/readers/meshes/threemf_headings.h"

#include <minizip/unzip.h>
#include <pugixml.hpp>

#include <memory>

#include "formats/common/threemf.h"
#include "kernel/support/words.h"

namespace deckmesh {
namespace {

std::string model_in(MemoryFile file) {
  zlib_filefunc64_def calls = calls_on(file);
  const std::unique_ptr<void, decltype(&unzClose)> archive(unzOpen2_64("", &calls), unzClose);
  std::array<char, 1U << 16> block{};
  for (int state = unzGoToFirstFile(archive.get()); state == UNZ_OK;
       state = unzGoToNextFile(archive.get())) {
    unzGetCurrentFileInfo64(archive.get(), nullptr, block.data(), block.size() - 1, nullptr, 0,
                            nullptr, 0);
    if (!lower_case(block.data()).ends_with(".model") ||
        unzOpenCurrentFile(archive.get()) != UNZ_OK)
      continue;
    std::string text;
    for (int size = 0; (size = unzReadCurrentFile(archive.get(), block.data(), block.size())) > 0;)
      text.append(block.data(), size);
    return text;
  }
  return {};
}

}  // namespace

ThreeMfHeadings read_3mf_headings(const InputFile& file) {
  std::string text = model_in({file.bytes});
  pugi::xml_document document;
  document.load_buffer_inplace(text.data(), text.size());
  const pugi::xml_node model = document.child("model");
  ThreeMfHeadings result;
  for (const auto& [ours, theirs] : unit_words) {
    if (theirs == model.attribute("unit").value())
      result.unit = find_unit(ours).value_or(millimetre);
  }
  for (const pugi::xml_node object : model.child("resources").children("object"))
    result.names[object.attribute("id").value()] = object.attribute("name").value();
  return result;
}

}  // namespace deckmesh
