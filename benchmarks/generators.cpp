#include "benchmarks/generators.h"

#include <fmt/os.h>

#include <array>
#include <fstream>
#include <iterator>
#include <map>
#include <numbers>
#include <random>
#include <sstream>

#include "kernel/vec3.h"

namespace deckmesh::benchmarks {
namespace {

/// The standard's distributions differ between libraries; its engines do not.
class Dice {
 public:
  double between(double low, double high) {
    return std::lerp(low, high, static_cast<double>(engine_()) / 0x1p32);
  }
  int below(int count) { return static_cast<int>(engine_() % count); }
  Vec3 in_box(const Vec3& low, const Vec3& high) {
    return {between(low.x, high.x), between(low.y, high.y), between(low.z, high.z)};
  }

 private:
  std::mt19937 engine_;
};

std::string text_of(const Vec3& v) {
  return fmt::format("{:g} {:g} {:g}", v.x, v.y, v.z);
}

class PlantWriter {
 public:
  PlantWriter(const std::filesystem::path& path, int entity_count)
      : out_(fmt::output_file(path.string())), wanted_(entity_count) {}

  void run() {
    // A bay has about 170 entities, and bays are stacked five high.
    const int across = static_cast<int>(std::ceil(std::sqrt(wanted_ / 170.0 / 5)));
    for (int bay = 0; written_ < wanted_; ++bay) {
      const std::array place{bay / 5 % across, bay / 5 / across, bay % 5};
      corner_ = {bay_size.x * (place[0] - across / 2.0), bay_size.y * (place[1] - across / 2.0),
                 bay_size.z * place[2]};
      system_ = 1 + bay % 40;
      add_steel();
      add_vessel();
      for (int i = 0; i < 8; ++i) add_pipe_run();
    }
  }

 private:
  static constexpr Vec3 bay_size{12000, 12000, 6000};

  template <class... Arguments>
  void add(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
    if (written_++ >= wanted_) return;
    out_.print("I\nsid {};pli L-{};nam E{};;\n1\n{}\n#\n", system_, line_, written_,
               fmt::format(format, std::forward<Arguments>(arguments)...));
  }

  void add_steel() {
    ++line_;
    add("box 400 400 5700 {} 1 0 0 0 1 0", text_of(corner_));
    add("box 12000 400 300 {} 1 0 0 0 1 0", text_of(corner_ + Vec3{0, 0, 5700}));
    for (int i = 1; i < 6; ++i) {
      add("sweep {:g} {} 0 1 0 1 0 0 0 -1 0 0 1 0 1 8 -60 -100 0 60 -100 0 60 -85 0 -50 -85 "
          "0 -50 85 0 60 85 0 60 100 0 -60 100 0 -60 -100",
          dice_.between(6000, 11000), text_of(corner_ + Vec3{2000.0 * i, 400, 5850}));
      const Vec3 size = dice_.in_box({200, 200, 200}, {900, 900, 1500});
      add("box {} {} 1 0 0 0 1 0", text_of(size), text_of(corner_ + Vec3{2000.0 * i, 600, 0}));
    }
    add("fs 4 4 {} {} {} {} 3 0 V 2 V 1 V 3 0 V 1 V 3 V 3 1 V 2 V 3 V 3 2 V 0 V 3 V",
        text_of(corner_ + Vec3{400, 0, 0}), text_of(corner_ + Vec3{dice_.between(600, 900), 0, 0}),
        text_of(corner_ + Vec3{400, 400, 0}), text_of(corner_ + Vec3{400, 0, 500}));
  }

  void add_vessel() {
    ++line_;
    const double radius = 50.0 * (8 + dice_.below(10));
    const double height = 10.0 * (100 + dice_.below(200));
    const Vec3 foot = corner_ + Vec3{10500, 10500, 0};
    add("cyl {:g} {:g} {} 0 0 1", radius, height, text_of(foot));
    add("dish {:g} 0 {} 0 0 1", radius, text_of(foot + Vec3{0, 0, height}));
    add("sph {:g} {}", radius / 2, text_of(foot + Vec3{-2000, 0, radius / 2}));
  }

  /// A walk that turns back toward the middle of the bay.
  void add_pipe_run() {
    constexpr std::array radii{16.7, 30.15, 44.45, 57.15, 84.15, 109.55};
    ++line_;
    int size = 1 + dice_.below(radii.size() - 1);
    const Vec3 middle = corner_ + 0.5 * bay_size;
    const Vec3 reach{4500, 4500, 1500};
    Vec3 at = dice_.in_box(middle - reach, middle + reach);
    Vec3 heading = unit_vector(dice_.below(2));
    const auto add_straight = [&](double radius, double length) {
      add("cyl {:g} {:g} {} {}", radius, length, text_of(at), text_of(heading));
      at = at + length * heading;
    };
    for (int leg = 0; leg < 7; ++leg) {
      const double radius = radii[size];
      add_straight(radius, dice_.between(300, heading.z == 0 ? 2500 : 900));
      if (leg == 2) {
        add_straight(2 * radius, 24);
        add_straight(2 * radius, 24);
        add_straight(radius, dice_.between(200, 500));
      }
      const int axis = (dominant_axis(heading) + 1 + dice_.below(2)) % 3;
      const Vec3 side = (at[axis] < middle[axis] ? 1 : -1) * unit_vector(axis);
      if (leg == 4) {
        const double narrow = radii[--size];
        const double offset = dice_.below(2) * (radius - narrow);
        if (offset == 0) {
          add("cone {:g} {:g} 150 {} {}", radius, narrow, text_of(at), text_of(heading));
        } else {
          add("econe {:g} {:g} 150 {:g} {} {} {}", radius, narrow, offset, text_of(at),
              text_of(heading), text_of(side));
        }
        at = at + 150 * heading + offset * side;
      }
      const double bend = 3 * radii[size];
      add("tor {:g} {:g} 1.5708 {} {} {}", bend, radii[size], text_of(at), text_of(heading),
          text_of(side));
      at = at + bend * (heading + side);
      heading = side;
    }
    add_straight(radii[size], dice_.between(300, 900));
  }

  fmt::ostream out_;
  int wanted_;
  int written_ = 0;
  int system_ = 0;
  int line_ = 0;
  Vec3 corner_;
  Dice dice_;
};

void write_sheet(const std::filesystem::path& path, int quads_across, int number) {
  auto out = fmt::output_file(path.string());
  const int nodes = quads_across + 1;
  out.print("{} {} 0 0 0\n", nodes * nodes, quads_across * quads_across);
  for (int row = 0; row < nodes; ++row) {
    for (int column = 0; column < nodes; ++column) {
      const double x = -10 + 1020.0 * column / quads_across;
      const double y = -10 + 1020.0 * row / quads_across;
      const double dip = number == 5 ? 0.22 * std::max(0.0, x - 400) : 0;
      out.print("{} {:.6f} {:.6f} {:.6f}\n", row * nodes + column + 1, x, y,
                90 * number + 15 * std::sin(x / 70 + number) * std::cos(y / 110 - number) + dip);
    }
  }
  for (int quad = 0; quad < quads_across * quads_across; ++quad) {
    const int first = quad / quads_across * nodes + quad % quads_across + 1;
    out.print("{} 1 quad {} {} {} {}\n", quad + 1, first, first + 1, first + nodes + 1,
              first + nodes);
  }
}

}  // namespace

void write_pores(const std::filesystem::path& deck, int count) {
  auto out = fmt::output_file(deck.string());
  // With radii from 0.05 to 0.15, the pores' volumes add up to 0.29 of this cube.
  const double half = std::cbrt(count * 0.018) / 2;
  out.print("{{ [Box: dx={0:.4f} dy={0:.4f} dz={0:.4f}] rho=2.3 }}\n", 2 * half);
  Dice dice;
  for (int i = 0; i < count; ++i) {
    const Vec3 centre = dice.in_box({-half, -half, -half}, {half, half, half});
    out.print("{{\n  [ Sphere: x={:.15g} y={:.15g} z={:.15g} r={:.15g} ]\n  rho=0\n}}\n", centre.x,
              centre.y, centre.z, dice.between(0.05, 0.15));
  }
}

void write_plant(const std::filesystem::path& dump, int entity_count) {
  PlantWriter(dump, entity_count).run();
}

void write_tiles(const std::filesystem::path& dump, const std::filesystem::path& original,
                 int entity_count) {
  const std::map<std::string, std::size_t> place_of_position{{"box", 4}, {"cyl", 3}, {"sweep", 2}};
  std::ofstream out(dump);
  for (int tile = 0, entities = 0; entities < entity_count; ++tile) {
    const std::array steps{-(tile % 4), -(tile / 4 % 4), tile / 16};
    std::ifstream in(original);
    int points_to_come = 0;
    for (std::string line; std::getline(in, line);) {
      std::istringstream text(line);
      std::vector<std::string> words{std::istream_iterator<std::string>(text), {}};
      const auto move = [&](std::size_t first) {
        for (std::size_t axis = 0; axis < 3; ++axis)
          words[first + axis] =
              fmt::format("{:.4f}", std::stod(words[first + axis]) + 30'000 * steps[axis]);
      };
      if (points_to_come > 0) {
        --points_to_come;
        move(0);
      } else if (words.at(0) == "fs") {
        points_to_come = std::stoi(words[1]);
        ++entities;
      } else if (place_of_position.contains(words[0])) {
        move(place_of_position.at(words[0]));
        ++entities;
      } else if (words[0] == "obi") {
        words[1].insert(0, fmt::format("{}-", tile));
      }
      out << fmt::format("{}\n", fmt::join(words, " "));
    }
  }
}

void write_sheets(const std::filesystem::path& deck, int quads_across) {
  constexpr int count = 10;
  auto out = fmt::output_file(deck.string());
  for (int i = 1; i <= count; ++i) {
    write_sheet(deck.parent_path() / fmt::format("sheet{}.inp", i), quads_across, i);
    out.print("read/avs/sheet{0}.inp/m{0}\n", i);
  }
  out.print("cmo/create/block///tet\nsurface/outside/reflect/box/0,0,0/1000,1000,1000\n");
  for (int i = 1; i <= count; ++i) out.print("surface/s{0}/intrface/sheet/m{0}\n", i);
  for (int i = 0; i <= count; ++i) {
    out.print("region/layer{}/le outside{}{}\n", i, i > 0 ? fmt::format(" and gt s{}", i) : "",
              i < count ? fmt::format(" and le s{}", i + 1) : "");
  }
}

void write_dirty_mesh(const std::filesystem::path& file, int triangle_count) {
  constexpr int balls = 8;
  const int rows = static_cast<int>(std::sqrt(triangle_count / (4.0 * (balls + 1)))) + 1;
  using Corner = std::array<float, 3>;
  std::vector<std::array<Corner, 4>> records;
  const auto add = [&](Corner a, Corner b, Corner c, bool is_pristine) {
    if (a == b || b == c || c == a) return;
    const std::size_t lot = is_pristine ? 999 : records.size() % 1000;
    if (lot == 1) std::swap(b, c);
    if (lot == 200) a[0] = std::nextafter(a[0], 1e9F);
    if (lot == 400) records.push_back({Corner{}, a, b, c});
    if (lot == 600) records.push_back({Corner{}, a, b, Corner{a[0] + 0.3F, a[1], a[2] + 0.4F}});
    records.push_back({Corner{}, a, b, c});
  };
  for (int copy = 0; copy <= balls; ++copy) {
    const int ball = copy % balls;
    const auto corner = [&](int row, int column) {
      const double down = std::numbers::pi * row / rows;
      const double around = std::numbers::pi * (column % (2 * rows)) / rows;
      const double ring = row % rows == 0 ? 0 : std::sin(down);
      const double radius = 10 + ball % 3 + ring * std::sin(5 * around + ball) * std::sin(7 * down);
      return Corner{static_cast<float>(30 + 11.1 * (ball & 1) + radius * ring * std::cos(around)),
                    static_cast<float>(30 + 5.7 * (ball & 2) + radius * ring * std::sin(around)),
                    static_cast<float>(30 + 2.9 * (ball & 4) + radius * std::cos(down))};
    };
    const int step = ball == 5 ? -1 : 1;
    for (int row = 0; row < rows; ++row) {
      for (int column = 2 * rows; column < 4 * rows; ++column) {
        add(corner(row, column), corner(row + 1, column), corner(row + 1, column + step),
            ball == 0);
        add(corner(row, column), corner(row + 1, column + step), corner(row, column + step),
            ball == 0);
      }
    }
  }
  std::ofstream out(file, std::ios::binary);
  const auto count = static_cast<std::uint32_t>(records.size());
  out << std::string(80, ' ');
  out.write(reinterpret_cast<const char*>(&count), sizeof count);
  for (const auto& record : records)
    out.write(reinterpret_cast<const char*>(&record), sizeof record).write("\0", 2);
}

void write_pierced_slab(const std::filesystem::path& deck, int across) {
  auto out = fmt::output_file(deck.string());
  out.print("{{[Box: dx={0} dy={0} dz=2] formula=Pb rho=11.35}}\n", across + 1);
  for (int row = 0; row < across; ++row) {
    for (int column = 0; column < across; ++column) {
      out.print("{{[Cylinder_z: x={} y={} r=0.3 l=4] formula=H2O rho=1}}\n",
                column - (across - 1) / 2.0, row - (across - 1) / 2.0);
    }
  }
}

void write_rays(const std::filesystem::path& job, int count, int across) {
  auto out = fmt::output_file(job.string());
  Dice dice;
  const double half = 5.0 * across;
  out.print(R"({{"samples": 0, "rays": [)");
  for (int i = 0; i < count; ++i) {
    const Vec3 start = dice.in_box({-half, -half, -21}, {half, half, -21});
    const Vec3 end = dice.in_box({std::max(start.x - 50, -half), std::max(start.y - 50, -half), 21},
                                 {std::min(start.x + 50, half), std::min(start.y + 50, half), 21});
    out.print("{}[{},{},{},{},{},{}]", i == 0 ? "" : ",", start.x, start.y, start.z, end.x, end.y,
              end.z);
  }
  out.print("]}}");
}

void write_points(const std::filesystem::path& table, int count, double half_size) {
  auto out = fmt::output_file(table.string());
  out.print("x,y,z\n");
  Dice dice;
  for (int i = 0; i < count; ++i) {
    const Vec3 point = half_size * dice.in_box({-1, -1, -1}, {1, 1, 1});
    out.print("{:.6f},{:.6f},{:.6f}\n", point.x, point.y, point.z);
  }
}

}  // namespace deckmesh::benchmarks
