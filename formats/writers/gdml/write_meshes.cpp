#include "formats/writers/gdml/document.h"
#include "formats/writers/gdml/writer.h"

namespace deckmesh::gdml {

void write_meshes(const WriteJob& job, OutputFiles& files) {
  Bounds bounds;
  for (const Part& part : job.parts) bounds.include(bounds_of(part.mesh));
  const Vec3 origin = origin_for(bounds, job.unit);
  const Notation notation(job.unit, job.unit);
  Solids solids(notation, job.options.prefix);
  std::vector<Placed> placements;
  for (const Part& part : job.parts) {
    placements.push_back(
        {blaming(part.source, part.name, [&] { return solids.tessellated({-origin}, part.mesh); }),
         bounds_of(part.mesh), &part});
  }
  write_document(job, placements, solids, bounds, origin, files);
}

}  // namespace deckmesh::gdml
