#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <pugixml.hpp>
#include <string>

#include "tests/support/soup.h"

// Reads GDML by Geant4's conventions, with no code of the library.
namespace deckmesh::test {

/// What Xerces-C objects to, by the official schema.
std::string schema_errors(const std::filesystem::path& path);

class Gdml {
 public:
  /// Throws where Geant4 would stop or warn: at a reference to something yet to come, a name that
  /// it would cut, a facet that it would drop, or a mesh with an edge that is not on two facets.
  explicit Gdml(const std::filesystem::path& path);

  struct Location {
    /// The deck's name for what is there, or nothing in the world's material.
    std::string name;
    double density = 0;
    /// Whether siblings share the point, or a daughter has it and its mother has not.
    bool is_overlap = false;
  };
  /// In millimetres.
  Location locate(const Vec3& point) const;
  bool is_near_facet(double distance, const Vec3& point) const;

  /// How many nodes an XPath finds.
  std::size_t count(const std::string& path) const;
  std::string text(const std::string& path) const;
  /// Of the deepest tree of booleans.
  int depth() const;

 private:
  struct Map {
    /// The rows of the matrix from the outer coordinates to the inner.
    std::array<Vec3, 3> rows;
    Vec3 shift;

    Vec3 operator()(const Vec3& p) const {
      return {dot(rows[0], p - shift), dot(rows[1], p - shift), dot(rows[2], p - shift)};
    }
  };
  struct Solid {
    std::function<bool(const Vec3&)> holds;
    std::shared_ptr<Soup> facets{};
    int depth = 0;
  };
  struct Volume {
    const Solid* solid = nullptr;
    Location location{};
    std::vector<std::tuple<const Volume*, Map, std::string>> daughters{};
  };

  static Map map_of(const pugi::xml_node& node, bool is_daughter);
  Solid solid_of(const pugi::xml_node& node) const;
  Solid tessellated(const pugi::xml_node& node) const;
  static bool descend(const Volume& volume, const Vec3& point, const std::string& placement,
                      Location& found);
  static bool is_near_facet(const Volume& volume, double distance, const Vec3& point);

  pugi::xml_document document_;
  std::map<std::string, Vec3> positions_;
  std::map<std::string, Solid> solids_;
  std::map<std::string, Volume> volumes_;
  const Volume* world_ = nullptr;
};

}  // namespace deckmesh::test
