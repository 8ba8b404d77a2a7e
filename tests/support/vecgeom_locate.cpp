// locate FILE.gdml X Y Z ...: prints the volume in which VecGeom finds each point. It is a program
// of its own, as VecGeom needs its own compiler flags and keeps one geometry for the whole process.

#include <VecGeom/gdml/Frontend.h>
#include <VecGeom/management/GeoManager.h>
#include <VecGeom/volumes/PlacedVolume.h>

#include <cstdlib>
#include <iostream>

int main(int argc, char** argv) try {
  if (argc < 2 || !vgdml::Frontend::Load(argv[1], false, 1, false)) return 1;
  for (int i = 2; i + 2 < argc; i += 3) {
    vecgeom::Vector3D<double> point(std::atof(argv[i]), std::atof(argv[i + 1]),
                                    std::atof(argv[i + 2]));
    const vecgeom::VPlacedVolume* found = vecgeom::GeoManager::Instance().GetWorld();
    for (const vecgeom::VPlacedVolume* mother = nullptr; mother != found;) {
      mother = found;
      for (const vecgeom::VPlacedVolume* daughter : mother->GetDaughters()) {
        // Its `Contains` takes every torus for a whole ring.
        if (daughter->Inside(point) == vecgeom::kInside) found = daughter;
      }
      if (found != mother) point = found->GetTransformation()->Transform(point);
    }
    std::cout << "in " << found->GetLogicalVolume()->GetName() << '\n';
  }
} catch (...) {
  return 1;
}
