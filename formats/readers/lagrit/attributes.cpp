#include "formats/readers/lagrit/attributes.h"

#include <array>
#include <numeric>

#include "formats/readers/lagrit/mesh_edits.h"
#include "formats/readers/lagrit/words.h"

namespace deckmesh::lagrit {
namespace {

struct Operation {
  /// As in LaGriT, a word need only begin like this.
  std::string_view start;
  bool takes_operand;
  double (*apply)(double, double);
};

// Angles are in radians here.
constexpr auto operations = std::to_array<Operation>({
    {"add", true, [](double a, double b) { return a + b; }},
    {"plus", true, [](double a, double b) { return a + b; }},
    {"sub", true, [](double a, double b) { return a - b; }},
    {"minus", true, [](double a, double b) { return a - b; }},
    {"mult", true, [](double a, double b) { return a * b; }},
    {"times", true, [](double a, double b) { return a * b; }},
    {"divide", true, [](double a, double b) { return a / b; }},
    {"power", true, [](double a, double b) { return std::pow(a, b); }},
    {"min", true, [](double a, double b) { return std::min(a, b); }},
    {"max", true, [](double a, double b) { return std::max(a, b); }},
    {"floor", true, [](double a, double b) { return std::max(a, b); }},
    {"ceil", true, [](double a, double b) { return std::min(a, b); }},
    {"sin", false, [](double a, double) { return std::sin(a); }},
    {"cos", false, [](double a, double) { return std::cos(a); }},
    {"tan", false, [](double a, double) { return std::tan(a); }},
    {"exp10", false, [](double a, double) { return std::pow(10, a); }},
    {"exp", false, [](double a, double) { return std::exp(a); }},
    {"ln", false, [](double a, double) { return std::log(a); }},
    {"log10", false, [](double a, double) { return std::log10(a); }},
    {"abs", false, [](double a, double) { return std::abs(a); }},
});

}  // namespace

bool is_coordinate(std::string_view attribute) {
  return attribute == "xic" || attribute == "yic" || attribute == "zic";
}

std::vector<double> attribute_of(const MeshObject& mesh, const Command& command, std::size_t i) {
  const std::string& name = command.text(i);
  if (mesh.doubt) throw CommandError(*mesh.doubt, false);
  if (!is_coordinate(name)) {
    const auto known = mesh.attributes.find(name);
    if (known == mesh.attributes.end()) refuse(command, i);
    return known->second;
  }
  std::vector<double> values;
  values.reserve(mesh.nodes.size());
  for (const Vec3& node : mesh.nodes) values.push_back(node[name[0] - 'x']);
  return values;
}

void set_attribute(MeshObject& mesh, const std::string& name, const std::vector<double>& values,
                   const std::vector<Index>& nodes) {
  if (is_coordinate(name)) {
    for (const Index node : nodes) mesh.nodes[node][name[0] - 'x'] = values[node];
  } else if (nodes.size() == mesh.nodes.size() || mesh.attributes.contains(name)) {
    std::vector<double>& target = mesh.attributes[name];
    target.resize(mesh.nodes.size());
    for (const Index node : nodes) target[node] = values[node];
  }
}

std::vector<double> calculate(const Command& command, std::vector<double> first,
                              const std::vector<double>* second) {
  const std::string name = command.keyword(1);
  const auto* operation = std::ranges::find_if(
      operations, [&](const Operation& known) { return name.starts_with(known.start); });
  if (operation == operations.end() || (second != nullptr && second->size() != first.size()))
    refuse(command, 1);
  const double constant = operation->takes_operand && second == nullptr ? command.number(9) : 0;
  for (std::size_t i = 0; i < first.size(); ++i) {
    first[i] = operation->apply(first[i], second == nullptr ? constant : (*second)[i]);
    if (!(std::abs(first[i]) <= largest_size))
      command.fail(1, "this gives a value that is not finite, or is too large");
  }
  return first;
}

void read_attributes(const Command& command, const SourceText& table, MeshObject& mesh) {
  constexpr std::size_t names_at = 3;
  if (command.size() < names_at + 5) refuse(command, 1);
  const std::size_t range_at = command.size() - 4;
  std::vector<std::vector<double>> columns(range_at - names_at);
  for (Words words(table); words.has_next_line();) {
    const std::string_view first = words.word();
    if (!fortran_number(first)) continue;
    columns[0].push_back(words.number_of(first));
    for (std::size_t i = 1; i < columns.size(); ++i) columns[i].push_back(words.number());
  }
  std::vector<Index> nodes(columns[0].size());
  if (mesh.nodes.empty() || command.keyword(range_at) == "add") {
    mesh.latest = mesh.nodes.size();
    std::iota(nodes.begin(), nodes.end(), static_cast<Index>(mesh.latest));
    mesh.nodes.resize(mesh.latest + nodes.size());
    for (auto& entry : mesh.attributes) entry.second.resize(mesh.nodes.size());
  } else {
    nodes = select_nodes(command, range_at, mesh);
  }
  if (nodes.size() != columns[0].size()) {
    command.fail(range_at, fmt::format("'cmo/readatt' has {} rows for {} nodes", columns[0].size(),
                                       nodes.size()));
  }
  for (std::size_t i = 0; i < columns.size(); ++i) {
    std::vector<double> values(mesh.nodes.size());
    for (std::size_t row = 0; row < nodes.size(); ++row) values[nodes[row]] = columns[i][row];
    set_attribute(mesh, command.text(names_at + i), values, nodes);
  }
}

std::vector<Index> select_set(const Command& command, const MeshObject& mesh) {
  if (command.text(2) == "seq") return select_nodes(command, 3, mesh);
  if (command.text(2) != "attribute" && command.text(2) != "zq") refuse(command, 2);
  const std::vector<double> values = attribute_of(mesh, command, 3);
  // The value and the relation may come in either order.
  const bool value_is_first = command.is_number(7);
  const double limit = command.number(value_is_first ? 7 : 8);
  const std::string& relation = command.text(value_is_first ? 8 : 7);
  if (relation != "lt" && relation != "le" && relation != "gt" && relation != "ge")
    refuse(command, 7);
  std::vector<Index> nodes = select_nodes(command, 4, mesh);
  std::erase_if(nodes, [&](Index node) {
    return values[node] == limit ? relation[1] == 't'
                                 : (values[node] < limit) != (relation[0] == 'l');
  });
  return nodes;
}

}  // namespace deckmesh::lagrit
