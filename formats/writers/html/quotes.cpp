#include "formats/writers/html/quotes.h"

#include <optional>

#include "kernel/support/words.h"

namespace deckmesh::html {
namespace {

std::optional<SourceText> text_of(const std::string& name,
                                  const std::map<std::string, std::string>& texts, Inputs& inputs) {
  try {
    if (const auto given = texts.find(name); given != texts.end())
      return SourceText(InputFile{name, given->second, &inputs});
    // Opening a pipe again would wait for ever.
    std::error_code ignored;
    if (std::filesystem::is_regular_file(name, ignored))
      return SourceText(InputFile::read(name, &inputs));
  } catch (const InputError&) {
    // The place is still named.
  }
  return std::nullopt;
}

std::string shortened(std::string_view line) {
  constexpr std::size_t longest = 200;
  return line.size() <= longest ? std::string(line) : std::string(start_of(line, longest)) + "...";
}

}  // namespace

std::size_t Quotes::add(const SourceLocation& place) {
  constexpr std::size_t lines_after = 4;
  const std::size_t number = numbers_.try_emplace(place.file, numbers_.size()).first->second;
  wanted_.resize(numbers_.size());
  for (std::size_t i = 0; place.line != 0 && i <= lines_after + 1; ++i)
    wanted_[number].insert(place.line - 1 + i);
  return number;
}

std::vector<Quotes::File> Quotes::read(const WriteOptions& options) const {
  Inputs inputs{options.encoding};
  std::vector<File> files(numbers_.size());
  for (const auto& [name, number] : numbers_) {
    files[number].name = name;
    const std::optional<SourceText> source =
        wanted_[number].empty() ? std::nullopt : text_of(name, options.deck_texts, inputs);
    std::string_view rest = source ? source->text() : "";
    for (std::size_t line = 1; !rest.empty(); ++line) {
      const std::string_view text = rest.substr(0, rest.find('\n'));
      if (wanted_[number].contains(line)) files[number].lines[line] = shortened(text);
      rest.remove_prefix(std::min(rest.size(), text.size() + 1));
    }
  }
  return files;
}

}  // namespace deckmesh::html
