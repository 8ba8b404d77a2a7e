#include "tests/support/random_decks.h"

#include <fmt/format.h>

#include "tests/support/dumps.h"

namespace deckmesh::test {
namespace {

using Kind = Item::Kind;

std::string commas(const Vec3& v) {
  return fmt::format("{},{},{}", v.x, v.y, v.z);
}

std::string forbild_object(const RandomDeck& deck, const Item& item, std::size_t number) {
  const Vec3 middle = deck.place(0.5 * (item.start + item.end));
  const Vec3 step = deck.scale * (item.end - item.start);
  const double radius = deck.scale * item.radius;
  const std::array<std::string, 5> shapes{
      fmt::format("Box: center({}) dx={} dy={} dz={}", commas(middle), step.x, step.y, step.z),
      fmt::format("Sphere: center({}) r={}", commas(deck.place(item.start)), radius),
      fmt::format("Cylinder: center({}) axis({}) l={} r={}", commas(middle), commas(step),
                  length(step), radius),
      fmt::format("Cone: center({}) axis({}) l={} r1=0 r2={}", commas(middle), commas(step),
                  length(step), radius),
      fmt::format("Sphere: center({}) r={} r({})<{}", commas(deck.place({})), 2 * deck.scale,
                  commas(step), dot(normalized(step), deck.place(item.start)))};
  return fmt::format("{{ [{}] rho={} }}\n", shapes[static_cast<std::size_t>(item.kind)],
                     1 + number % 3);
}

std::string dump_entity(const RandomDeck& deck, const Item& item) {
  const std::string start = numbers(deck.place(item.start));
  const Vec3 step = deck.scale * (item.end - item.start);
  const Frame frame = deck.pose.place(frame_along(step));
  const double radius = deck.scale * item.radius;
  const std::array<std::string, 5> entities{
      fmt::format("box {} {} {} {}", numbers(step), start, numbers(deck.pose.x),
                  numbers(deck.pose.y)),
      fmt::format("sph {} {}", radius, start),
      fmt::format("cyl {} {} {} {}", radius, length(step), start, numbers(frame.z)),
      fmt::format("cone {} {} {} {} {}", deck.scale, radius - deck.scale, length(step), start,
                  numbers(frame.z)),
      fmt::format("tor {} {} 1.5707963267948966 {} {} {}", radius, deck.scale, start,
                  numbers(frame.z), numbers(frame.x))};
  return entities[static_cast<std::size_t>(item.kind)];
}

}  // namespace

RandomDeck::RandomDeck(unsigned seed, bool has_clear_gaps)
    : language(static_cast<Language>(seed % 3)) {
  std::mt19937 random(seed);
  const auto whole = [&](int low, int high) {
    return 1.0 * (low + static_cast<int>(random() % (high - low + 1)));
  };
  const auto hair = [&] {
    const double size = std::pow(10.0, -whole(6, 15));
    const bool is_doubtful = has_clear_gaps && size > 2e-15 && size < 5e-10;
    return whole(0, 5) > 0 || is_doubtful ? 0 : (2 * whole(0, 1) - 1) * size;
  };
  for (double left = whole(2, 5); left > 0; --left) {
    Item& item = items.emplace_back();
    item.kind = static_cast<Kind>(std::max(0.0, whole(-1, 4)));
    const double longest = whole(0, 2);
    const bool is_oblique = item.kind == Kind::box || whole(0, 3) == 0;
    for (int axis = 0; axis < 3; ++axis) {
      const double start = whole(-2, 0);
      item.start[axis] = start + hair();
      item.end[axis] = start + (is_oblique || axis == longest ? whole(1, 2) : 0) + hair();
    }
    item.radius = whole(1, 2) + std::abs(hair());
  }
  if (whole(0, 1) == 0) return;
  scale = std::pow(10.0, whole(-6, 6));
  pose = random_frame(random, 5);
  if (language == Language::forbild) pose = {pose.origin};
}

std::string RandomDeck::surface(const std::string& name, const std::string& type,
                                const Item& item) const {
  const auto at = [&](const Vec3& point) { return commas(place(point)); };
  const Vec3& a = item.start;
  const Frame across = frame_along(item.end - a, a);
  const std::string axis = fmt::format("{}/{}/{}", at(a), at(item.end), scale * item.radius);
  const std::array<std::string, 5> shapes{
      fmt::format("parallel/{}/{}/{}/{}", at(a), at({item.end.x, a.y, a.z}),
                  at({a.x, item.end.y, a.z}), at({a.x, a.y, item.end.z})),
      fmt::format("sphere/{}/{}", at(a), scale * item.radius), "cylinder/" + axis, "cone/" + axis,
      fmt::format("plane/{}/{}/{}", at(a), at(a + across.x), at(a + across.y))};
  std::string text =
      fmt::format("surface/{}/{}/{}", name, type, shapes[static_cast<std::size_t>(item.kind)]);
  return text + "\n";
}

std::string RandomDeck::text() const {
  std::string result;
  if (language == Language::dump) result = std::to_string(items.size()) + "\n";
  if (language == Language::lagrit)
    result = surface("o", "reflect", {Kind::box, {-2, -2, -2}, {2, 2, 2}});
  std::string left = "le o";
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (language == Language::forbild) result += forbild_object(*this, items[i], i);
    if (language == Language::dump) result += dump_entity(*this, items[i]) + "\n";
    if (language != Language::lagrit) continue;
    result += surface(fmt::format("s{}", i), "intrface", items[i]) +
              fmt::format("region/r{0}/{1} and le s{0}\n", i, left);
    left += fmt::format(" and gt s{}", i);
  }
  return language == Language::lagrit ? result + "region/rest/" + left + "\n" : result;
}

std::string RandomDeck::file_name() const {
  return std::array{"a.pha", "a.lgi", "a.3dd"}[static_cast<std::size_t>(language)];
}

std::string shrunk_failure(RandomDeck deck, const Property& property) {
  const auto fault_of = [&](const RandomDeck& candidate) -> std::string {
    try {
      return property(candidate);
    } catch (const std::exception& error) {
      return error.what();
    }
  };
  if (fault_of(deck).empty()) return {};
  const auto try_change = [&](const auto& change) {
    RandomDeck simpler = deck;
    change(simpler);
    if (!simpler.items.empty() && !fault_of(simpler).empty()) deck = simpler;
  };
  for (auto i = std::ssize(deck.items); i-- > 0;)
    try_change([&](RandomDeck& other) { other.items.erase(other.items.begin() + i); });
  try_change([](RandomDeck& other) { other.scale = 1; });
  try_change([](RandomDeck& other) { other.pose = {}; });
  for (std::size_t i = 0; i < deck.items.size(); ++i) {
    for (int axis = 0; axis < 3; ++axis) {
      for (const auto end : {&Item::start, &Item::end})
        try_change([&](RandomDeck& other) {
          (other.items[i].*end)[axis] = std::round((other.items[i].*end)[axis]);
        });
    }
    try_change(
        [&](RandomDeck& other) { other.items[i].radius = std::round(other.items[i].radius); });
  }
  return fault_of(deck) + "\n" + deck.text();
}

}  // namespace deckmesh::test
