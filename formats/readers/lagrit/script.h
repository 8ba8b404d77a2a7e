#pragma once

#include <deque>
#include <filesystem>
#include <functional>
#include <map>

#include "formats/readers/lagrit/command.h"

namespace deckmesh::lagrit {

/// Runs the commands that steer a deck (define, infile, loop and finish) and hands on all others
/// with their defines replaced. Throws InputError.
class Script {
 public:
  Script(const SourceText& deck, bool as_lagrit, Diagnostics& diagnostics,
         std::function<void(const Command&)> visit);

  void run();

 private:
  struct Definition {
    std::string value;
    /// Later definitions have higher numbers.
    std::size_t order = 0;
    Diagnostics quirks;
  };

  void run_file(const std::vector<Command>& commands);
  void run_command(Command command);
  void run_loop(const Command& command);
  void include(const Command& command);
  void define(const std::string& name, std::string value, const Diagnostics& quirks);
  void substitute(Command& command, std::size_t i) const;
  std::string resolve(std::string text, bool as_lagrit, Diagnostics& quirks) const;

  const SourceText& deck_;
  bool as_lagrit_;
  Diagnostics& diagnostics_;
  std::function<void(const Command&)> visit_;
  std::deque<SourceText> sources_;
  std::map<std::filesystem::path, std::vector<Command>> files_;
  std::map<std::string, Definition> definitions_;
  std::map<std::string, std::string> spellings_;
  std::size_t commands_run_ = 0;
  std::size_t definitions_made_ = 0;
  int depth_ = 0;
  bool has_mesh_object_ = false;
};

/// Where the program, run in the deck's folder, would find a file.
std::filesystem::path beside(const SourceText& deck, const std::string& name);

}  // namespace deckmesh::lagrit
