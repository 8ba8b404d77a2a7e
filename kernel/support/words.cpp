#include "kernel/support/words.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

#include "kernel/support/progress.h"

namespace deckmesh {
namespace {

char lower(char c) {
  return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
}

std::size_t edit_distance(std::string_view word, std::string_view other) {
  const std::string a = lower_case(word);
  const std::string b = lower_case(other);
  // The rows for the last three beginnings of a.
  std::array<std::vector<std::size_t>, 3> rows;
  rows.fill(std::vector<std::size_t>(b.size() + 1));
  std::iota(rows[2].begin(), rows[2].end(), std::size_t{0});
  for (std::size_t i = 1; i <= a.size(); ++i) {
    std::rotate(rows.begin(), rows.begin() + 1, rows.end());
    auto& [older, old, row] = rows;
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({old[j] + 1, row[j - 1] + 1, old[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
        row[j] = std::min(row[j], older[j - 2] + 1);
    }
  }
  return rows[2].back();
}

}  // namespace

std::string lower_case(std::string_view text) {
  std::string result(text);
  std::ranges::transform(result, result.begin(), lower);
  return result;
}

bool same_word(std::string_view a, std::string_view b) {
  return std::ranges::equal(a, b, {}, lower, lower);
}

std::string_view trimmed(std::string_view text) {
  constexpr std::string_view blanks = " \t\n";
  const std::size_t first = text.find_first_not_of(blanks);
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(blanks) + 1 - first);
}

std::string_view start_of(std::string_view text, std::size_t size) {
  while (size > 0 && size < text.size() && continues_character(text[size])) --size;
  return text.substr(0, size);
}

std::string printable(std::string_view text) {
  std::string result(text);
  std::ranges::replace_if(
      result, [](unsigned char c) { return c < ' ' || c == 0x7F; }, ' ');
  return result;
}

std::string list_of(const std::vector<std::string_view>& words, std::string_view conjunction,
                    std::size_t most) {
  std::string result;
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (i == most) return fmt::format("{} {} {} more", result, conjunction, words.size() - most);
    if (i > 0) result += i + 1 == words.size() ? fmt::format(" {} ", conjunction) : ", ";
    result += words[i];
  }
  return result;
}

std::string count_of(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string did_you_mean(std::string_view word, const std::vector<std::string_view>& choices) {
  std::string_view best;
  std::size_t to_beat = std::min<std::size_t>(word.size() / 2, 2) + 1;
  for (const std::string_view choice : choices) {
    const std::size_t distance = edit_distance(word, choice);
    if (distance < to_beat) {
      best = choice;
      to_beat = distance;
    }
  }
  return best.empty() ? "" : fmt::format("; did you mean '{}'?", best);
}

std::string UniqueNames::take(const std::string& wanted, std::size_t number) {
  std::string name = wanted;
  while (!insert(lower_case(name))) name = fmt::format("{}_{}", wanted, number++);
  return name;
}

bool UniqueNames::keep(const std::string& name) {
  insert(lower_case(name));
  // No name has a line break in it.
  return insert('\n' + name);
}

bool UniqueNames::insert(std::string_view name) {
  stop_if_asked();
  const auto slot_for = [&](std::size_t hash, const auto& is_match) -> auto& {
    for (std::size_t at = hash;; ++at) {
      auto& slot = slots_[at & (slots_.size() - 1)];
      if (slot.second == 0 || (slot.first == hash && is_match(slot.second))) return slot;
    }
  };
  if (2 * count_ >= slots_.size()) {
    const std::size_t size = std::max<std::size_t>(16, 2 * slots_.size());
    for (const auto& old : std::exchange(slots_, decltype(slots_)(size))) {
      if (old.second != 0) slot_for(old.first, [](std::size_t) { return false; }) = old;
    }
  }
  const std::size_t hash = std::hash<std::string_view>()(name);
  auto& slot = slot_for(hash, [&](std::size_t place) {
    return taken_.compare(place - 1, name.size(), name) == 0 &&
           taken_[place - 1 + name.size()] == 0;
  });
  if (slot.second != 0) return false;
  slot = {hash, taken_.size() + 1};
  taken_.append(name).push_back(0);
  ++count_;
  return true;
}

}  // namespace deckmesh
