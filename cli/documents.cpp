#include "cli/documents.h"

#include <fmt/format.h>

namespace deckmesh::cli {
namespace {

std::vector<const CLI::Option*> shown_options(const CLI::App& command) {
  return command.get_options(
      [](const CLI::Option* option) { return !option->get_group().empty(); });
}

std::string roff(const std::string& text) {
  return CLI::detail::find_and_replace(text, "-", "\\-");
}

std::string entry_of(const CLI::Option& option) {
  const std::string name = CLI::detail::find_and_replace(
      option.get_name(option.get_positional(), !option.get_positional()), ",", ", ");
  const bool has_value = !option.get_positional() && option.get_expected_max() > 0;
  return fmt::format(".TP\n\\fB{}\\fR{}\n\\&{}\n", roff(name),
                     has_value ? fmt::format(" \\fI{}\\fR", option.get_type_name()) : "",
                     roff(option.get_description()));
}

}  // namespace

std::vector<std::string> option_names(const CLI::App& command) {
  std::vector<std::string> names;
  for (const CLI::Option* option : shown_options(command)) {
    for (const std::string& name : option->get_snames()) names.push_back("-" + name);
    for (const std::string& name : option->get_lnames()) names.push_back("--" + name);
  }
  return names;
}

std::string man_page_of(const CLI::App& app) {
  const std::vector<const CLI::App*> commands = app.get_subcommands({});
  std::string common;
  std::string each;
  for (const CLI::App* command : commands) {
    each += fmt::format(".SS {}\n{}.\n", command->get_name(), command->get_description());
    for (const CLI::Option* option : shown_options(*command)) {
      const auto has_it = [&](const CLI::App* other) {
        return other->get_option_no_throw(option->get_name()) != nullptr;
      };
      if (!std::ranges::all_of(commands, has_it)) {
        each += entry_of(*option);
      } else if (command == commands.front()) {
        common += entry_of(*option);
      }
    }
    each += fmt::format(".PP\n.nf\n{}\n.fi\n", roff(command->get_footer()));
  }
  return fmt::format(R"(.TH DECKMESH 1 "" "{}" "User Commands"
.SH NAME
deckmesh \- exact, closed solids from geometry decks
.SH SYNOPSIS
\fBdeckmesh\fR \fICOMMAND DECK\fR [\fIOPTION\fR]...
.SH DESCRIPTION
It reads FORBILD phantoms, CADMATIC 3D dumps, LaGriT decks and meshes.
Results go to standard output, and all else to standard error.
.SH OPTIONS OF EVERY COMMAND
{}.SH COMMANDS
{}.SH EXIT STATUS
0 if done, 1 if \fBcheck\fR found an error, 2 for bad input or usage, and 3 for anything else.
.SH ENVIRONMENT
.TP
.B NO_COLOR
If it is set and not empty, nothing is printed in colour.
.SH SEE ALSO
The manual is installed in \fIshare/doc/deckmesh/docs\fR.
)",
                     app.version(), common, each);
}

std::string bash_completion_of(const CLI::App& app) {
  std::vector<std::string> names = option_names(app);
  std::string options;
  std::map<std::string, std::string> values;
  for (const CLI::App* command : app.get_subcommands({})) {
    names.push_back(command->get_name());
    options += fmt::format("      {}) words='{}' ;;\n", command->get_name(),
                           fmt::join(option_names(*command), " "));
    for (const CLI::Option* option : shown_options(*command)) {
      if (option->get_type_name().find('|') != std::string::npos)
        values[option->get_name()] =
            CLI::detail::find_and_replace(option->get_type_name(), "|", " ");
    }
  }
  std::string choices;
  for (const auto& [name, words] : values)
    choices += fmt::format("      {}) words='{}' ;;\n", name, words);
  return fmt::format(R"(_deckmesh() {{
  local word=${{COMP_WORDS[COMP_CWORD]}} words=
  if ((COMP_CWORD == 1)); then
    words='{}'
  elif [[ $word == -* ]]; then
    case ${{COMP_WORDS[1]}} in
{}    esac
  else
    case ${{COMP_WORDS[COMP_CWORD - 1]}} in
{}    esac
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}}
complete -o default -F _deckmesh deckmesh
)",
                     fmt::join(names, " "), options, choices);
}

}  // namespace deckmesh::cli
