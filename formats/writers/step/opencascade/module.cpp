#include "formats/writers/step/opencascade/module.h"

extern "C" [[gnu::visibility("default")]] const deckmesh::step::Toolkit deckmesh_step_toolkit{
    deckmesh::step::sound_shape, deckmesh::step::entities_of};
