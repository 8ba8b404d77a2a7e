#include "cli/arguments.h"

#include <iostream>

#include "cli/documents.h"
#include "cli/option_group.h"
#include "formats/registry/registry.h"
#include "formats/writers/volumes/writer.h"

namespace deckmesh::cli {
namespace {

std::string footer_of(const std::vector<std::string_view>& examples) {
  return fmt::format("Examples:\n  deckmesh {}", fmt::join(examples, "\n  deckmesh "));
}

/// Rather than a point, well or badly typed.
bool is_file_name(const std::string& word) {
  std::error_code ignored;
  return std::filesystem::exists(word, ignored) ||
         (word.find(',') == std::string::npos && !parse_number(word) &&
          std::filesystem::path(word).has_extension());
}

CLI::App& add_command(CLI::App& app, const std::string& name, const std::string& help,
                      const std::vector<std::string_view>& examples, Command which,
                      Arguments& arguments) {
  CLI::App& command = *app.add_subcommand(name, help);
  command.footer(footer_of(examples));
  command.callback([&arguments, which] { arguments.command = which; });
  OptionGroup general(command, "Options");
  const auto store = [&arguments, which](const std::vector<std::string>& words) {
    for (const std::string& word : words) {
      if (which != Command::probe || arguments.decks.empty() || is_file_name(word)) {
        arguments.decks.emplace_back(word);
        continue;
      }
      const std::vector<double> n = numbers_in(word, "a point", "X,Y,Z");
      arguments.points.push_back({n[0], n[1], n[2]});
    }
  };
  command
      .add_option_function<std::vector<std::string>>(
          "DECK", store,
          fmt::format("Decks, meshes or folders to read as one model; - for standard input{}",
                      which == Command::probe ? ". Then points X,Y,Z, in the deck's unit" : ""))
      ->type_name("FILE")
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
  reading.text("--from", "forbild|3dd|lagrit|xcist|mesh", "The language; by default the file tells",
               [&](const auto& language) { load.language = language; });
  reading.unit("--deck-unit", "What a bare length means", load.reading.unit);
  reading.file("--materials", "A table with the columns match,density,composition,name",
               load.materials);
  reading.numbers("--rounding", "D", "In a dump or mesh, gaps and overlaps up to D are contact",
                  [&](const auto& n) { load.reading.rounding = n[0]; });
  reading.text("--encoding", "NAME", "That of text which is not Unicode, such as cp1251 or cp949",
               [&](const auto& given) {
                 load.reading.encoding = arguments.convert.writing.encoding = given;
               });
  reading.flag("--keep-going", "Leave out what has an error, name it, and go on",
               load.reading.keep_going);
  OptionGroup meshes(command, "Meshes as input");
  meshes.flag("--fill-holes", "Close the holes of a body; a sheet stays a sheet",
              load.reading.meshes.fill_holes);
  meshes.flag("--shells", "Make a part of each separate shell", load.reading.meshes.shells);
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

void add_part_options(CLI::App& command, Arguments& arguments) {
  MeshOptions& mesh = arguments.convert.mesh;
  OptionGroup parts(command, "Parts (lengths are in the deck's unit)");
  parts.text("--bounds", "x0,y0,z0,x1,y1,z1|mesh",
             "Crop to this box, or to the mesh that a LaGriT deck makes",
             [&](const std::string& text) {
               arguments.crops_to_mesh = same_word(text, "mesh");
               if (arguments.crops_to_mesh) return;
               const std::vector<double> n = numbers_in(text, "--bounds", "x0,y0,z0,x1,y1,z1");
               mesh.crop = Bounds{{n[0], n[1], n[2]}, {n[3], n[4], n[5]}};
             });
  parts.patterns("--only", "Keep only parts with such a name, material or TAG=GLOB", mesh.only);
  parts.patterns("--exclude", "Leave out parts with such a name, material or TAG=GLOB",
                 mesh.exclude);
  parts.flag("--keep-air", "Make parts of objects with density zero too", mesh.keep_air);
}

void add_grouping_option(OptionGroup& group, MeshOptions& mesh) {
  group.choice<Grouping>(
      "--by", {{"part", Grouping::part}, {"material", Grouping::material}, {"all", Grouping::all}},
      "Fuse into a part for each material, or into one", mesh.grouping);
}

void add_mesh_options(CLI::App& command, Arguments& arguments) {
  MeshOptions& mesh = arguments.convert.mesh;
  add_part_options(command, arguments);
  OptionGroup meshing(command, "Meshing");
  meshing.numbers("--tolerance", "T", "Largest gap to the true surface (1/2000 of the diagonal)",
                  [&](const auto& n) { mesh.tolerance = n[0]; });
  meshing.numbers("--angle", "A", "Largest turn between facets, in degrees (15)",
                  [&](const auto& n) { mesh.angle = n[0]; });
}

void add_output_options(CLI::App& command, Arguments& arguments) {
  add_mesh_options(command, arguments);
  MeshOptions& mesh = arguments.convert.mesh;
  OptionGroup meshing(command, "Output");
  meshing.unit("--unit", "Unit of the output", mesh.unit);
  meshing.choice<Engine>("--engine", {{"arrangement", Engine::arrangement}, {"nef", Engine::nef}},
                         "nef is a slow second opinion", mesh.engine);
  meshing.choice<FacetFit>("--fit", {{"surface", FacetFit::surface}, {"volume", FacetFit::volume}},
                           "Put corners on the true surface (the default), or keep the volume",
                           mesh.fit);
  meshing.numbers("--edge-length", "L",
                  "Remesh to well-shaped triangles of about this size, for a volume mesher",
                  [&](const auto& n) { mesh.edge_length = n[0]; });
  add_grouping_option(meshing, mesh);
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

void add_output(OptionGroup& group, const std::string& formats, Arguments& arguments) {
  group
      .file("-o,--output", fmt::format("By extension: {}; - for standard output", formats),
            arguments.output)
      ->required();
  group.text("--to", "FORMAT", "The format, if the extension is not to say",
             [&](const auto& format) {
               arguments.convert.writing.format = arguments.slice.format = arguments.voxels.format =
                   format;
             });
}

void add_convert(CLI::App& app, Arguments& arguments) {
  CLI::App& command = add_command(
      app, "convert", "Write the parts as solids, meshes or a web page",
      {"convert head.pha -o head.stl --by material --split",
       "convert head.pha -o head.gdml --world-material air", "convert plant.3dd -o plant.html",
       "convert parts/ --materials materials.csv --strict -o detector.gdml"},
      Command::convert, arguments);
  WriteOptions& writing = arguments.convert.writing;
  OptionGroup output(command, "Options");
  add_output(output, "stl obj glb gltf gdml step stp ifc html ply 3mf dae fbx vtu msh inp poly",
             arguments);
  output.flag("--ascii", "Write STL, PLY or FBX as text", writing.ascii);
  output.flag("--strict", "Exit 1 and write nothing if a part is left out or a material guessed",
              arguments.convert.strict);
  add_output_options(command, arguments);
  OptionGroup solids(command, "GDML, STEP and IFC");
  solids.choice<SolidKind>("--solids",
                           {{"analytic", SolidKind::analytic}, {"mesh", SolidKind::mesh}},
                           "True solids (the default) or tessellated ones", writing.solids);
  OptionGroup gdml(command, "GDML");
  gdml.text("--world-material", "NAME", "vacuum (the default), air, water, or such as He@0.000166",
            [&](const auto& name) { writing.world_material = name; });
  gdml.text("--prefix", "NAME", "Put this before every name, so that files load side by side",
            [&](const auto& name) { writing.prefix = name; });
}

void add_check(CLI::App& app, Arguments& arguments) {
  CLI::App& command =
      add_command(app, "check", "Find overlaps, voids and other faults",
                  {"check layers.lgi --report faults.html",
                   "check plant.3dd --ignore-same pli --min-depth 1 --report clashes.bcf",
                   "check plant.3dd --between sid=1 sid=2 --clearance 50",
                   "check plant.3dd --baseline last-week.json --json"},
                  Command::check, arguments);
  OptionGroup report(command, "Options");
  report.flag("--json", "Print JSON", arguments.json);
  report.file("--report", "Write the findings as a web page, a table or BCF: html csv bcf",
              arguments.report);
  report.file("--faults", "Write the overlaps, voids, holes and bad interfaces as meshes",
              arguments.output);
  report.flag("--ascii", "Write STL, PLY or FBX as text", arguments.convert.writing.ascii);
  CheckOptions& options = arguments.clashes;
  OptionGroup clashes(command, "Clashes (lengths are in the deck's unit)");
  clashes.numbers("--min-depth", "D", "Pass over shallower overlaps, unless one goes right through",
                  [&](const auto& n) { options.min_depth = n[0]; });
  clashes.numbers("--clearance", "D", "Two objects that are nearer than D are an error",
                  [&](const auto& n) { options.clearance = n[0]; });
  clashes.pairs("--between", "A B", "Check only one set against another; each is as for --only",
                options.between);
  clashes
      .patterns("--ignore-same",
                "Pass over pairs that agree in a tag, or in the part that GLOB fits",
                options.ignore_same)
      ->type_name("TAG[=GLOB]");
  clashes.file("--baseline", "The --json of an earlier check; only new errors then fail",
               options.baseline);
  add_mesh_options(command, arguments);
}

void add_info(CLI::App& app, Arguments& arguments) {
  CLI::App& command = add_command(app, "info", "List the parts that convert would write",
                                  {"info head.pha --by material", "info layers.lgi --json"},
                                  Command::info, arguments);
  command.add_flag("--json", arguments.json, "Print JSON");
  add_output_options(command, arguments);
}

void add_probe(CLI::App& app, Arguments& arguments) {
  CLI::App& command = add_command(app, "probe", "Say which object owns a point",
                                  {"probe head.pha 0,4.5,-1", "probe head.pha --points points.csv"},
                                  Command::probe, arguments);
  OptionGroup(command, "Options")
      .file("--points", "A table with the columns x,y,z; - for standard input",
            arguments.points_file);
  command.add_flag("--json", arguments.json, "Print JSON instead of CSV");
}

void add_slice(CLI::App& app, Arguments& arguments) {
  CLI::App& command = add_command(app, "slice", "Draw a section as a picture",
                                  {"slice head.pha --z 0 --window 1.04,1.06 -o head.png",
                                   "slice layers.lgi --y 300 -o layers.png"},
                                  Command::slice, arguments);
  SliceOptions& slice = arguments.slice;
  OptionGroup picture(command, "Options");
  add_output(picture, "png", arguments);
  for (int axis = 0; axis < 3; ++axis) {
    picture.numbers(fmt::format("--{}", "xyz"[axis]), "V",
                    fmt::format("Cut where {} is V", "xyz"[axis]), [&slice, axis](const auto& n) {
                      slice.axis = axis;
                      slice.position = n[0];
                    });
  }
  picture.numbers("--window", "LOW,HIGH", "The densities that are black and white",
                  [&](const auto& n) {
                    slice.window = {n[0], n[1]};
                  });
  picture.flag("--regions", "Colour the parts, and mark overlaps and voids", slice.regions);
  picture.whole_number("--size", "Pixels along the longer side (1000)", slice.size);
  picture.flag("--bare", "Leave out the title, axes and legend", slice.bare);
  add_part_options(command, arguments);
}

void add_voxelize(CLI::App& app, Arguments& arguments) {
  CLI::App& command = add_command(
      app, "voxelize", "Write densities, attenuation or labels as voxels",
      {"voxelize head.pha --spacing 0.05 --supersample 3 -o head.mha",
       "voxelize head.pha --spacing 0.1,0.1,0.3 --labels -o labels.nii.gz",
       "voxelize head.pha --grid 512,512,512 --exact --values hu --energy 60 -o head.nrrd"},
      Command::voxelize, arguments);
  VoxelOptions& voxels = arguments.voxels;
  OptionGroup volume(command, "Options");
  add_output(volume, "mha mhd nii nii.gz nrrd npy", arguments);
  const auto store = [&](const std::string& text) {
    const auto n =
        numbers_in(text, "--spacing", text.find(',') == std::string::npos ? "S" : "SX,SY,SZ");
    voxels.spacing = {n.front(), n[n.size() / 2], n.back()};
  };
  volume.text("--spacing", "S[,SY,SZ]", "The size of a voxel, in the deck's unit", store);
  volume.numbers("--grid", "NX,NY,NZ", "The number of voxels along each axis", [&](const auto& n) {
    voxels.grid.emplace();
    for (std::size_t axis = 0; axis < 3; ++axis)
      (*voxels.grid)[axis] = n[axis] == std::floor(n[axis])
                                 ? static_cast<std::size_t>(std::clamp(n[axis], 0.0, 1e15))
                                 : 0;
  });
  volume.flag("--exact", "Give each voxel the true share of each part", voxels.exact);
  volume.whole_number("--supersample", "Samples along each axis of a voxel (1)",
                      voxels.supersample);
  volume.flag("--labels", "Write object numbers instead of densities", voxels.labels);
  volume.choice<VoxelValues>(
      "--values",
      {{"density", VoxelValues::density}, {"mu", VoxelValues::mu}, {"hu", VoxelValues::hu}},
      "g/cm3 (the default), attenuation in 1/cm, or Hounsfield units", voxels.values);
  volume.numbers("--energy", "KEV", "That of the X-rays, for mu and hu",
                 [&](const auto& n) { voxels.energy = n[0]; });
  volume.flag("--fractions", "A volume for each material, as an XCIST phantom; OUT may be .json",
              voxels.fractions);
  volume.choice<VoxelType>("--voxel-type",
                           {{"uint8", VoxelType::uint8},
                            {"uint16", VoxelType::uint16},
                            {"int16", VoxelType::int16},
                            {"float32", VoxelType::float32}},
                           "The numbers in the file (float32)", voxels.type);
  add_grouping_option(volume, arguments.convert.mesh);
  add_part_options(command, arguments);
}

/// CLI11 would take "-.5,0,0" for an option, but not "-0.5,0,0".
std::vector<std::string> words_of(int argc, const char* const* argv) {
  std::vector<std::string> words(argv + 1, argv + argc);
  for (std::string& word : words) {
    if (word.starts_with("-.")) word.insert(1, 1, '0');
  }
  return words;
}

/// CLI11 would complain first of what is then missing, and give no hint.
void refuse_unknown_names(const CLI::App& app, const std::vector<std::string>& words) {
  const std::vector<const CLI::App*> commands = app.get_subcommands({});
  std::vector<std::string_view> names(commands.size());
  std::ranges::transform(commands, names.begin(), &CLI::App::get_name);
  if (words.empty())
    throw InputError(fmt::format("name a command: {}; see --help", list_of(names, "or")));
  const std::size_t place = std::ranges::find(names, words[0]) - names.begin();
  if (place == names.size() && !words[0].starts_with('-')) {
    const std::string hint = did_you_mean(words[0], names);
    throw InputError(fmt::format("there is no command '{}'{}", words[0],
                                 hint.empty() ? "; there are " + list_of(names) : hint));
  }

  const CLI::App& command = place == names.size() ? app : *commands[place];
  const std::vector<std::string> known = option_names(command);
  for (const std::string& word : words) {
    if (word == "--") return;
    const std::string name = word.substr(0, word.find('='));
    if (!name.starts_with("--") || command.get_option_no_throw(name) != nullptr) continue;
    std::vector<std::string_view> others;
    for (const CLI::App* other : commands) {
      if (other->get_option_no_throw(name) != nullptr) others.emplace_back(other->get_name());
    }
    const std::string hint = others.empty() ? did_you_mean(name, {known.begin(), known.end()})
                                            : "; it goes after " + list_of(others, "or");
    throw InputError(fmt::format("{} has no option {}{}", command.get_name(), name,
                                 hint.empty() ? "; see --help" : hint));
  }
}

/// What can be known of the outputs before anything is read. The jobs look again, with the files
/// that the decks name.
void plan_files(const Arguments& arguments) {
  const std::string& format = arguments.convert.writing.format;
  const std::filesystem::path& output = arguments.output;
  if (arguments.command == Command::slice) {
    format_among({".png"}, output, format);
  } else if (arguments.command == Command::voxelize) {
    volume_format(output, format, arguments.voxels.fractions);
  } else if (arguments.command == Command::convert) {
    writer_for(output, format);
  }
  Diagnostics told_later;
  std::vector<std::filesystem::path> inputs = files_to_load(arguments.decks, told_later);
  if (!arguments.load.materials.empty()) inputs.push_back(arguments.load.materials);
  if (arguments.command == Command::check) {
    FindingFiles{arguments.report, output}.check_names(inputs, arguments.clashes);
  } else if (!output.empty() && !arguments.convert.split && !arguments.voxels.fractions) {
    FilePlan(inputs).add_output(output);
  }
}

void refuse_contradictions(const CLI::App& command, const Arguments& arguments) {
  const bool is_piped = std::ranges::count(arguments.decks, "-") != 0;
  if (is_piped && arguments.decks.size() > 1)
    throw InputError("standard input cannot be read together with other files");
  if (arguments.command == Command::probe &&
      arguments.points.empty() == arguments.points_file.empty())
    throw InputError("probe needs either a point X,Y,Z or --points FILE");
  if (is_piped && arguments.points_file == "-")
    throw InputError("the deck and the points cannot both come from standard input");
  if (arguments.command == Command::slice &&
      command.count("--x") + command.count("--y") + command.count("--z") != 1)
    throw InputError("slice needs one of --x, --y and --z");
  if (arguments.command == Command::voxelize &&
      command.count("--spacing") + command.count("--grid") == 0)
    throw InputError("--spacing is required, unless --grid is given");
}

}  // namespace

std::optional<Arguments> parse_arguments(int argc, const char* const* argv) {
  Arguments arguments;
  CLI::App app("Exact, closed solids from geometry decks.", "deckmesh");
  app.set_version_flag("--version", "deckmesh " DECKMESH_VERSION);
  app.require_subcommand(0, 1);
  app.get_formatter()->column_width(34);
  for (const auto add : {add_convert, add_check, add_info, add_probe, add_slice, add_voxelize})
    add(app, arguments);
  app.footer(footer_of({"convert head.pha -o head.html", "check layers.lgi", "slice --help"}));
  const CLI::Option* wants_man_page = app.add_flag("--man-page")->group("");
  const CLI::Option* wants_completion = app.add_flag("--bash-completion")->group("");

  const std::vector<std::string> words = words_of(argc, argv);
  refuse_unknown_names(app, words);
  try {
    app.parse(std::vector<std::string>(words.rbegin(), words.rend()));
  } catch (const CLI::ParseError& error) {
    if (error.get_exit_code() != 0) throw InputError(fmt::format("{}; see --help", error.what()));
    app.exit(error);
    return std::nullopt;
  }
  if (*wants_man_page || *wants_completion) {
    std::cout << (*wants_man_page ? man_page_of(app) : bash_completion_of(app));
    return std::nullopt;
  }
  if (app.get_subcommands().empty()) refuse_unknown_names(app, {});
  refuse_contradictions(*app.get_subcommands().at(0), arguments);
  plan_files(arguments);
  arguments.clashes.overlap_meshes = FindingFiles{arguments.report, arguments.output}.need_meshes();
  arguments.slice.parts = arguments.voxels.parts = arguments.convert.mesh;
  return arguments;
}

}  // namespace deckmesh::cli
