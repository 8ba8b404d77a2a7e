#include "formats/common/codecs/codecs.h"

#include "formats/common/modules.h"

namespace deckmesh::codecs {

const Codecs& loaded() {
  static const void* const table =
      symbol_in_module("libdeckmesh-codecs.so", "deckmesh_codecs", "this mesh format");
  return *static_cast<const Codecs*>(table);
}

}  // namespace deckmesh::codecs
