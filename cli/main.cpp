#include <system_error>
#include <utility>

#include "cli/arguments.h"
#include "cli/terminal.h"
#include "converters/probe.h"
#include "converters/summaries.h"
#include "formats/common/input/source_text.h"
#include "formats/common/output/output_files.h"

namespace deckmesh::cli {
namespace {

constexpr int exit_done = 0;
constexpr int exit_check_failed = 1;
constexpr int exit_bad_input = 2;
constexpr int exit_failed = 3;

class Run {
 public:
  Run(Arguments arguments, Terminal& terminal)
      : arguments_(std::move(arguments)), terminal_(terminal) {}

  int execute() {
    try {
      const Model model = load();
      print_diagnostics();
      if (arguments_.crops_to_mesh)
        arguments_.convert.mesh.crop = arguments_.slice.parts.crop = arguments_.voxels.parts.crop =
            bounds_of_deck_mesh(model);
      return execute_on(model);
    } catch (...) {
      print_diagnostics();
      throw;
    }
  }

 private:
  Model load() {
    const std::filesystem::path& deck = arguments_.decks.front();
    if (std::error_code ignored;
        arguments_.decks.size() > 1 || (deck != "-" && !std::filesystem::is_fifo(deck, ignored)))
      return load_decks(arguments_.decks, arguments_.load, diagnostics_);
    // It can be read only once, and a web page quotes it.
    InputFile file = deck == "-" ? InputFile::read_standard_input() : InputFile::read(deck);
    const std::string& text = arguments_.convert.writing.deck_texts[file.name] =
        std::move(file.bytes);
    return parse_deck(text, file.name, arguments_.load, diagnostics_);
  }

  int execute_on(const Model& model) {
    const std::filesystem::path& output = arguments_.output;
    switch (arguments_.command) {
      case Command::convert:
        print_summary(summary_of(convert(model, output, arguments_.convert, diagnostics_), output,
                                 arguments_.convert));
        break;
      case Command::check:
        return run_check(model);
      case Command::info: {
        const Description found = describe(model, arguments_.convert.mesh, diagnostics_);
        print_diagnostics();
        terminal_.print_result(arguments_.json ? to_json(found) + '\n' : table_of(found));
        break;
      }
      case Command::probe:
        run_probe(model);
        break;
      case Command::slice:
        print_summary(
            summary_of(slice(model, output, arguments_.slice, diagnostics_), output, model.unit));
        break;
      case Command::voxelize:
        print_summary(summary_of(voxelize(model, output, arguments_.voxels, diagnostics_),
                                 arguments_.voxels));
        break;
    }
    return exit_done;
  }

  int run_check(const Model& model) {
    const ConvertOptions& options = arguments_.convert;
    const CheckReport report = check(model, options.mesh, arguments_.clashes, diagnostics_);
    print_diagnostics();
    if (arguments_.json) {
      print_json(report, [&](std::string_view lines) { terminal_.print_result(lines); });
    } else {
      terminal_.print_findings(text_of(report));
    }
    const std::filesystem::path& page = arguments_.report;
    const std::filesystem::path& faults = arguments_.output;
    const auto files =
        write_findings(model, report, {page, faults}, options.mesh, options.writing, diagnostics_);
    if (!page.empty())
      diagnostics_.push_back({Severity::note, "wrote the report to " + page.string()});
    if (!faults.empty()) {
      const bool has_any = std::ranges::count(files, faults) != 0;
      diagnostics_.push_back(
          {Severity::note, (has_any ? "wrote the faults to " : "there is no fault to write to ") +
                               faults.string()});
    }
    print_diagnostics();
    return report.ok() ? exit_done : exit_check_failed;
  }

  void run_probe(const Model& model) {
    std::vector<Vec3>& points = arguments_.points;
    if (points.empty())
      points = load_points(arguments_.points_file, model.unit, arguments_.load.reading.encoding);
    terminal_.print_result(
        (arguments_.json ? probe_json : probe_csv)(model, points, probe(model, points)));
  }

  void print_summary(const std::string& summary) {
    print_diagnostics();
    if (arguments_.quiet) return;
    terminal_.print_remark(
        left_out_ == 0 ? summary + '\n'
                       : fmt::format("{}; {} left out, as said above\n", summary, left_out_));
  }

  void print_diagnostics() {
    // Those that are printed stay in the list, for `--strict` to see.
    Diagnostics fresh(diagnostics_.begin() + std::exchange(printed_, std::ssize(diagnostics_)),
                      diagnostics_.end());
    drop_repeats(fresh);
    for (const Diagnostic& diagnostic : fresh) {
      left_out_ += diagnostic.left_out;
      if (!arguments_.quiet || diagnostic.severity != Severity::note)
        terminal_.print_remark(to_string(diagnostic));
    }
  }

  Arguments arguments_;
  Terminal& terminal_;
  Diagnostics diagnostics_;
  std::ptrdiff_t printed_ = 0;
  std::size_t left_out_ = 0;
};

int run(int argc, const char* const* argv) {
  clean_up_on_signals();
  std::optional<Job> job;
  Terminal terminal;
  const auto fail = [&](const std::string& message) {
    terminal.print_remark(to_string(Diagnostic{Severity::error, message}));
    return exit_failed;
  };
  try {
    const std::optional<Arguments> arguments = parse_arguments(argc, argv);
    if (!arguments) return exit_done;
    job.emplace(arguments->threads);
    if (!arguments->quiet) terminal.show_progress(*job);
    int status = exit_done;
    job->run([&] { status = Run(*arguments, terminal).execute(); });
    return status;
  } catch (const InputError& error) {
    terminal.print_remark(error.what());
    return exit_bad_input;
  } catch (const IncompleteError& error) {
    fail(error.what());
    return exit_check_failed;
  } catch (const std::bad_alloc&) {
    return fail("out of memory; a larger --tolerance or --angle needs less");
  } catch (const std::system_error& error) {
    return fail(error.what());
  } catch (const std::exception& error) {
    return fail(std::string(error.what()) +
                "; this is a fault in deckmesh, and nothing was written");
  }
}

}  // namespace
}  // namespace deckmesh::cli

int main(int argc, char** argv) {
  return deckmesh::cli::run(argc, argv);
}
