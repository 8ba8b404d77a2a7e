#include "formats/common/codecs/module/module.h"

namespace deckmesh::codecs {

extern "C" [[gnu::visibility("default")]] const Codecs deckmesh_codecs{
    assimp_knows, import_scene, look_of, export_scene, decode_draco};

}  // namespace deckmesh::codecs
