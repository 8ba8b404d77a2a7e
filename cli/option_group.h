#pragma once

#include <fmt/format.h>

#include <CLI/CLI.hpp>

#include "formats/common/input/numbers.h"
#include "kernel/diagnostics.h"
#include "kernel/support/words.h"
#include "kernel/units.h"

namespace deckmesh::cli {

/// The numbers of a value such as "1,2,3". `form` names them, and so says how many there must be.
inline std::vector<double> numbers_in(const std::string& text, std::string_view what,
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

  void whole_number(const std::string& name, const std::string& help, int& target) {
    numbers(name, "N", help, [=, &target](const auto& n) {
      if (n[0] != std::floor(n[0])) throw InputError(name + " must be a whole number");
      target = static_cast<int>(std::clamp(n[0], -1e9, 1e9));
    });
  }

  CLI::Option* file(const std::string& name, const std::string& help,
                    std::filesystem::path& target) {
    return text(name, "FILE", help, [&target](const std::string& path) { target = path; });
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
             throw InputError(fmt::format("{} takes {}, not '{}'{}", name, list_of(words, "or"),
                                          word, did_you_mean(word, words)));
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

  CLI::Option* patterns(const std::string& name, const std::string& help,
                        std::vector<std::string>& target) {
    return command_.add_option(name, target, help)
        ->type_name("GLOB")
        ->allow_extra_args(false)
        ->group(heading_);
  }

  /// It takes two words, and may be repeated.
  void pairs(const std::string& name, const std::string& form, const std::string& help,
             std::vector<std::array<std::string, 2>>& target) {
    const auto store = [=, &target](const std::vector<std::string>& words) {
      if (words.size() % 2 != 0)
        throw InputError(fmt::format("{} takes two words: {}", name, form));
      for (std::size_t i = 0; i < words.size(); i += 2) target.push_back({words[i], words[i + 1]});
    };
    command_.add_option_function<std::vector<std::string>>(name, store, help)
        ->type_size(2)
        ->type_name(form)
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

}  // namespace deckmesh::cli
