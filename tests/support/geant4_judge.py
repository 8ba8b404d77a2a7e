"""Loads a GDML file in Geant4, and prints what that found as JSON.

geant4_judge.py FILE.gdml JOB.json

The job may have "points", and "rays" from one point to another, in millimetres, and "samples" for
the overlap check of each placement. Geant4 holds one geometry for a process.
"""

import json
import math
import os
import re
import sys
import tempfile
import time

MOST_STEPS = 20000


def main(path, job):
    import geant4_pybind as g4

    parser = g4.G4GDMLParser()
    parser.Read(path, False)
    g4.G4GeometryManager.GetInstance().CloseGeometry(True)
    navigator = g4.G4Navigator()
    navigator.SetWorldVolume(parser.GetWorldVolume())

    def density(placement):
        return placement.GetLogicalVolume().GetMaterial().GetDensity() / (g4.g / g4.cm3)

    def locate(point):
        found = navigator.LocateGlobalPointAndSetup(g4.G4ThreeVector(*point), None, False, True)
        if not found:
            return {"name": "", "density": 0}
        volume = found.GetLogicalVolume()
        return {
            "name": str(volume.GetName()),
            "density": density(found),
            "excitation": volume.GetMaterial().GetIonisation().GetMeanExcitationEnergy() / g4.eV,
        }

    def integral(start, end):
        """In g/cm2, or None if the track sticks."""
        left, total = math.dist(start, end), 0
        point = g4.G4ThreeVector(*start)
        way = (g4.G4ThreeVector(*end) - point).unit()
        placement = navigator.LocateGlobalPointAndSetup(point, way, False, False)
        for _ in range(MOST_STEPS):
            if not placement or left <= 0:
                return total / 10
            step = min(navigator.ComputeStep(point, way, left, 0.0), left)
            total += step * density(placement)
            left -= step
            point = point + way * step
            if left > 0:
                navigator.SetGeometricallyLimitedStep()
                placement = navigator.LocateGlobalPointAndSetup(point, way, True, False)
        return None

    def placements(mother):
        volume = mother.GetLogicalVolume()
        for number in range(volume.GetNoDaughters()):
            yield volume.GetDaughter(number)
            yield from placements(volume.GetDaughter(number))

    began = time.thread_time()
    rays = [integral(ray[:3], ray[3:]) for ray in job.get("rays", [])]
    seconds = time.thread_time() - began
    samples = job.get("samples", 1000)
    return {
        "rays": rays,
        "seconds": seconds,
        "points": [locate(point) for point in job.get("points", [])],
        "overlaps": [
            str(placement.GetName())
            for placement in placements(parser.GetWorldVolume())
            if samples and placement.CheckOverlaps(samples, 0.0, False)
        ],
    }


if __name__ == "__main__":
    # Otherwise the import would download the data sets for physics.
    os.environ["GEANT4_DATA_DIR"] = tempfile.gettempdir()
    with open(sys.argv[2]) as file, tempfile.TemporaryFile("w+") as log:
        output = os.fdopen(os.dup(1), "w")
        for stream in (1, 2):
            os.dup2(log.fileno(), stream)
        found = main(sys.argv[1], json.load(file))
        sys.stdout.flush()
        sys.stderr.flush()
        log.seek(0)
        found["messages"] = re.findall(r"G4Exception : (.*?)G4Exception-END", log.read(), re.DOTALL)
    print(json.dumps(found), file=output, flush=True)
    # Geant4's own way out complains of the closed geometry.
    os._exit(0)
