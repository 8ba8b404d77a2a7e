#include "cli/arguments.h"

#include <fmt/format.h>

#include <CLI/CLI.hpp>

#include "formats/numbers.h"
#include "kernel/words.h"

namespace deckmesh::cli {
namespace {

/// The numbers of a value such as "1,2,3". `form` names them, and so says how many there must be.
std::vector<double> numbers_in(const std::string& text, std::string_view what,
                               std::string_view form) {
  const auto count = static_cast<std::size_t>(std::ranges::count(form, ',')) + 1;
  const std::vector<std::string> fields = CLI::detail::split(text, ',');
  std::vector<double> numbers;
  for (const std::string& field : fields) {
    if (const auto number = parse_number(trimmed(field))) numbers.push_back(*number);
  }
  if (fields.size() == count && numbers.size() == count) return numbers;
  throw InputError(fmt::format("{} must be {}, not '{}'", what,
                               count == 1 ? "a number" : fmt::format("the numbers {}", form),
                               text));
}

/// Adds options under one heading of a command's help.
class OptionGroup {
 public:
  OptionGroup(CLI::App& command, std::string heading)
      : command_(command), heading_(std::move(heading)) {}

  CLI::Option* text(const std::string& name, const std::string& form, const std::string& help,
                    const std::function<void(const std::string&)>& store) {
    return command_.add_option_function(name, store, help)->type_name(form)->group(heading_);
  }

  void numbers(const std::string& name, const std::string& form, const std::string& help,
               const std::function<void(const std::vector<double>&)>& store) {
    text(name, form, help, [=](const std::string& value) { store(numbers_in(value, name, form)); });
  }

  template <class Value>
  void choice(const std::string& name,
              const std::vector<std::pair<std::string_view, Value>>& choices,
              const std::string& help, Value& target) {
    std::vector<std::string_view> words(choices.size());
    std::ranges::transform(choices, words.begin(), [](const auto& entry) { return entry.first; });
    text(name, fmt::format("{}", fmt::join(words, "|")), help,
         [=, &target](const std::string& word) {
           const auto found = std::ranges::find_if(
               choices, [&](const auto& entry) { return same_word(entry.first, word); });
           if (found == choices.end()) {
             throw InputError(
                 fmt::format("{} takes {}, not '{}'", name, list_of(words, "or"), word));
           }
           target = found->second;
         });
  }

  void unit(const std::string& name, const std::string& help, std::optional<Unit>& target) {
    text(name, "U", fmt::format("{}: {}", help, unit_names()),
         [=, &target](const std::string& word) {
           target = find_unit(word);
           if (!target)
             throw InputError(fmt::format("{} takes {}, not '{}'", name, unit_names(), word));
         });
  }

  void patterns(const std::string& name, const std::string& help,
                std::vector<std::string>& target) {
    command_.add_option(name, target, help)
        ->type_name("GLOB")
        ->allow_extra_args(false)
        ->group(heading_);
  }

  void flag(const std::string& name, const std::string& help, bool& target) {
    command_.add_flag(name, target, help)->group(heading_);
  }

 private:
  CLI::App& command_;
  std::string heading_;
};

CLI::App& add_command(CLI::App& app, const std::string& name, const std::string& help,
                      Command which, Arguments& arguments) {
  CLI::App& command = *app.add_subcommand(name, help);
  command.callback([&arguments, which] { arguments.command = which; });
  OptionGroup general(command, "Options");
  general
      .text("DECK", "FILE", "The deck to read", [&](const auto& path) { arguments.deck = path; })
      ->required();
  general.numbers("--threads", "N", "Use at most N threads; the output is the same for any N",
                  [&](const auto& n) {
                    if (n[0] < 1 || n[0] > 4096 || n[0] != std::floor(n[0])) {
                      throw InputError("--threads must be a whole number from 1 to 4096");
                    }
                    arguments.threads = static_cast<unsigned>(n[0]);
                  });
  general.flag("-q,--quiet", "Print no notes and no summary; warnings and errors stay",
               arguments.quiet);

  LoadOptions& load = arguments.load;
  OptionGroup reading(command, "Reading");
  reading.text("--from", "LANGUAGE", "forbild, 3dd, lagrit or mesh; by default the file tells",
               [&](const auto& language) { load.language = language; });
  reading.unit("--deck-unit", "What a bare length means", load.reading.unit);
  reading.text("--materials", "FILE", "A table with the columns match,density,composition,name",
               [&](const auto& path) { load.materials = path; });
  reading.numbers("--rounding", "D", "In a dump or mesh, gaps and overlaps up to D are contact",
                  [&](const auto& n) { load.reading.rounding = n[0]; });
  LagritOptions& options = load.reading.lagrit;
  OptionGroup lagrit(command, "LaGriT");
  lagrit.choice<std::optional<RegionKind>>(
      "--use", {{"regions", RegionKind::regions}, {"mregions", RegionKind::mregions}},
      "Which become parts (regions, if there are any)", options.use);
  lagrit.text("--geometry", "NAME", "Which of several (the last)",
              [&](const auto& geometry) { options.geometry = geometry; });
  lagrit.flag("--as-lagrit", "Read as the LaGriT program does, not as was meant",
              options.as_lagrit);
  return command;
}

void add_mesh_options(CLI::App& command, Arguments& arguments) {
  MeshOptions& mesh = arguments.convert.mesh;
  OptionGroup meshing(command, "Meshing (lengths are in the deck's unit)");
  meshing.numbers("--tolerance", "T", "Largest gap to the true surface (1/2000 of the diagonal)",
                  [&](const auto& n) { mesh.tolerance = n[0]; });
  meshing.numbers("--angle", "A", "Largest turn between facets, in degrees (15)",
                  [&](const auto& n) { mesh.angle = n[0]; });
  meshing.numbers("--bounds", "x0,y0,z0,x1,y1,z1", "Crop to this box", [&](const auto& n) {
    mesh.crop = Bounds{{n[0], n[1], n[2]}, {n[3], n[4], n[5]}};
  });
  OptionGroup parts(command, "Parts");
  parts.patterns("--only", "Keep only parts with such a name or material", mesh.only);
  parts.patterns("--exclude", "Leave out parts with such a name or material", mesh.exclude);
  parts.flag("--keep-air", "Make parts of objects with density zero too", mesh.keep_air);
}

void add_output_options(CLI::App& command, Arguments& arguments) {
  add_mesh_options(command, arguments);
  MeshOptions& mesh = arguments.convert.mesh;
  OptionGroup meshing(command, "Output");
  meshing.unit("--unit", "Unit of the output", mesh.unit);
  meshing.choice<Engine>("--engine", {{"arrangement", Engine::arrangement}, {"nef", Engine::nef}},
                         "nef is a slow second opinion", mesh.engine);
  meshing.choice<Grouping>(
      "--by", {{"part", Grouping::part}, {"material", Grouping::material}, {"all", Grouping::all}},
      "Fuse into a solid for each material, or into one", mesh.grouping);
  meshing.flag("--merge", "One mesh for each colour, for viewers; nothing is fused", mesh.merge);
  meshing.flag("--recenter", "Move the middle of the parts to the origin", mesh.recenter);
  meshing.flag("--manifold", "Open a tiny gap where a solid touches itself", mesh.manifold);
  meshing.flag("--split", "A file for each part: a.stl gives a.NAME.stl", arguments.convert.split);

  DetectorOptions& options = arguments.load.reading.detectors;
  OptionGroup detectors(command, "FORBILD detectors");
  detectors.flag("--detectors", "Include them, as surfaces", options.wanted);
  detectors.numbers("--detector-size", "W,H", "Their extent, where the deck gives none",
                    [&](const auto& n) {
                      options.size = {n[0], n[1]};
                    });
  detectors.numbers("--detector-focus", "X,Y,Z", "The point that curved ones bend around (0,0,0)",
                    [&](const auto& n) {
                      options.focus = {n[0], n[1], n[2]};
                    });
  detectors.numbers("--detector-radius", "R", "The radius of curved ones",
                    [&](const auto& n) { options.radius = n[0]; });
}

/// In the reverse order that CLI11 wants. It would take "-.5,0,0" for an option, but not
/// "-0.5,0,0".
std::vector<std::string> words_of(int argc, const char* const* argv) {
  std::vector<std::string> words;
  for (int i = argc - 1; i > 0; --i) {
    std::string& word = words.emplace_back(argv[i]);
    if (word.starts_with("-.")) word.insert(1, 1, '0');
  }
  return words;
}

}  // namespace

std::optional<Arguments> parse_arguments(int argc, const char* const* argv) {
  Arguments arguments;
  CLI::App app("Exact, closed solids from geometry decks.", "deckmesh");
  app.set_version_flag("--version", "deckmesh " DECKMESH_VERSION);
  app.require_subcommand(0, 1);
  app.get_formatter()->column_width(34);

  CLI::App& convert =
      add_command(app, "convert", "Write the parts as meshes", Command::convert, arguments);
  OptionGroup output(convert, "Options");
  output
      .text("-o,--output", "FILE", "By extension: stl obj glb gltf gdml ply 3mf dae fbx vtu msh",
            [&](const auto& path) { arguments.output = path; })
      ->required();
  output.flag("--ascii", "Write STL, PLY or FBX as text", arguments.convert.writing.ascii);
  add_output_options(convert, arguments);
  WriteOptions& writing = arguments.convert.writing;
  OptionGroup gdml(convert, "GDML");
  gdml.choice<SolidKind>("--solids", {{"analytic", SolidKind::analytic}, {"mesh", SolidKind::mesh}},
                         "True solids (the default) or tessellated ones", writing.solids);
  gdml.text("--world-material", "NAME", "vacuum (the default), air, water, or such as He@0.000166",
            [&](const auto& name) { writing.world_material = name; });
  convert.footer("Example: deckmesh convert head.pha -o head.stl --by material --split");

  CLI::App& check =
      add_command(app, "check", "Find overlaps, voids and other faults", Command::check, arguments);
  OptionGroup report(check, "Options");
  report.flag("--json", "Print JSON", arguments.json);
  report.text("--faults", "FILE", "Write the overlaps, voids and bad interfaces as meshes",
              [&](const auto& path) { arguments.output = path; });
  report.flag("--ascii", "Write STL, PLY or FBX as text", arguments.convert.writing.ascii);
  add_mesh_options(check, arguments);

  CLI::App& info =
      add_command(app, "info", "List the parts that convert would write", Command::info, arguments);
  info.add_flag("--json", arguments.json, "Print JSON");
  add_output_options(info, arguments);

  CLI::App& probe =
      add_command(app, "probe", "Say which object owns a point", Command::probe, arguments);
  std::vector<std::string> points;
  probe.add_option("POINT", points, "In the deck's unit")->type_name("X,Y,Z");
  OptionGroup(probe, "Options")
      .text("--points", "FILE", "A table with the columns x,y,z",
            [&](const auto& path) { arguments.points_file = path; });
  probe.add_flag("--json", arguments.json, "Print JSON instead of CSV");

  try {
    app.parse(words_of(argc, argv));
  } catch (const CLI::ParseError& error) {
    if (error.get_exit_code() != 0) throw InputError(fmt::format("{}; see --help", error.what()));
    app.exit(error);
    return std::nullopt;
  }
  if (app.get_subcommands().empty()) {
    throw InputError("name a command: convert, check, info or probe; see --help");
  }
  for (const std::string& point : points) {
    const std::vector<double> n = numbers_in(point, "a point", "X,Y,Z");
    arguments.points.push_back({n[0], n[1], n[2]});
  }
  if (std::error_code ignored;
      std::filesystem::equivalent(arguments.deck, arguments.output, ignored)) {
    throw InputError("the output would replace the file that is read; give it another name");
  }
  if (probe.parsed() && points.empty() == arguments.points_file.empty()) {
    throw InputError("probe needs either a point X,Y,Z or --points FILE");
  }
  return arguments;
}

}  // namespace deckmesh::cli
