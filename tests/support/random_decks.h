#pragma once

#include <functional>
#include <random>
#include <string>
#include <vector>

#include "kernel/vec3.h"

// Random decks in all three languages. Their numbers are small whole ones, so that shared planes,
// tangency and equal radii are the rule, and some are then nudged by a hair.
namespace deckmesh::test {

enum class Language { forbild, lagrit, dump };

struct Item {
  enum class Kind { box, ball, rod, cone, plane };

  Kind kind = Kind::box;
  /// A box runs from one to the other, and so does an axis or the normal of a plane.
  Vec3 start;
  Vec3 end;
  double radius = 1;
};

struct RandomDeck {
  Language language = Language::forbild;
  std::vector<Item> items;
  /// From the items to the deck. FORBILD's boxes cannot be turned, so there it only shifts.
  Frame pose;
  double scale = 1;

  /// The hairs are from 1e-15 to 1e-6. Findings may go either way for one that is about as thin as
  /// noise, which `has_clear_gaps` avoids.
  RandomDeck(unsigned seed, bool has_clear_gaps);

  Vec3 place(const Vec3& point) const { return scale * pose.to_world(point); }
  /// In LaGriT each region takes what the earlier ones left of a box from -2 to 2, so it is sound.
  std::string text() const;
  std::string file_name() const;
  /// A LaGriT surface.
  std::string surface(const std::string& name, const std::string& type, const Item& item) const;
};

/// What is wrong with a deck, or nothing.
using Property = std::function<std::string(const RandomDeck&)>;

/// Nothing if the property holds. Otherwise what is wrong with the least deck that still fails, and
/// its text. What the property throws is a failure too.
std::string shrunk_failure(RandomDeck deck, const Property& property);

}  // namespace deckmesh::test
