#include <tbb/global_control.h>

#include <cerrno>
#include <cstdio>
#include <system_error>

#include "cli/arguments.h"
#include "cli/reports.h"
#include "converters/probe.h"
#include "formats/output_files.h"

namespace deckmesh::cli {
namespace {

constexpr int exit_done = 0;
constexpr int exit_check_failed = 1;
constexpr int exit_bad_input = 2;
constexpr int exit_failed = 3;

void print_result(const std::string& text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw std::system_error(errno, std::generic_category(), "cannot write to standard output");
  }
}

void print_remark(const std::string& text) {
  std::fputs(text.c_str(), stderr);
}

class Run {
 public:
  explicit Run(const Arguments& arguments) : arguments_(arguments) {}

  int execute() {
    try {
      const Model model = load_deck(arguments_.deck, arguments_.load, diagnostics_);
      print_diagnostics();
      return execute_on(model);
    } catch (...) {
      print_diagnostics();
      throw;
    }
  }

 private:
  int execute_on(const Model& model) {
    switch (arguments_.command) {
      case Command::convert: {
        const Conversion done = convert(model, arguments_.output, arguments_.convert, diagnostics_);
        print_diagnostics();
        if (!arguments_.quiet) print_remark(summary_of(done));
        break;
      }
      case Command::check:
        return run_check(model);
      case Command::info: {
        const Description found = describe(model, arguments_.convert.mesh, diagnostics_);
        print_diagnostics();
        print_result(arguments_.json ? to_json(found) + '\n' : table_of(found));
        break;
      }
      case Command::probe: {
        const std::vector<Vec3> points =
            arguments_.points.empty() ? load_points(arguments_.points_file) : arguments_.points;
        print_result(
            (arguments_.json ? probe_json : probe_csv)(model, points, probe(model, points)));
        break;
      }
    }
    return exit_done;
  }

  int run_check(const Model& model) {
    const CheckReport report = check(model, arguments_.convert.mesh, diagnostics_);
    if (!arguments_.output.empty()) {
      const auto files =
          write_faults(report, arguments_.output, arguments_.convert.writing, diagnostics_);
      diagnostics_.push_back({Severity::note, (files.empty() ? "there is no fault to write to "
                                                             : "wrote the faults to ") +
                                                  arguments_.output.string()});
    }
    print_diagnostics();
    print_result(arguments_.json ? to_json(report) + '\n' : text_of(report));
    return report.ok() ? exit_done : exit_check_failed;
  }

  void print_diagnostics() {
    drop_repeats(diagnostics_);
    for (const Diagnostic& diagnostic : diagnostics_) {
      if (!arguments_.quiet || diagnostic.severity != Severity::note)
        print_remark(to_string(diagnostic));
    }
    diagnostics_.clear();
  }

  const Arguments& arguments_;
  Diagnostics diagnostics_;
};

int fail(const std::string& message) {
  print_remark(to_string(Diagnostic{Severity::error, message}));
  return exit_failed;
}

int run(int argc, const char* const* argv) {
  clean_up_on_signals();
  try {
    const std::optional<Arguments> arguments = parse_arguments(argc, argv);
    if (!arguments) return exit_done;
    std::optional<tbb::global_control> limit;
    if (arguments->threads != 0) {
      limit.emplace(tbb::global_control::max_allowed_parallelism, arguments->threads);
    }
    return Run(*arguments).execute();
  } catch (const InputError& error) {
    print_remark(error.what());
    return exit_bad_input;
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
