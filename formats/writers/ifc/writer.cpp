#include "formats/writers/ifc/writer.h"

#include "formats/common/output/part_tree.h"
#include "formats/writers/ifc/bodies.h"
#include "formats/writers/ifc/global_ids.h"
#include "kernel/support/words.h"

namespace deckmesh::ifc {
namespace {

bool has_tag(const Part& part, std::string_view key) {
  return part.attributes && std::ranges::any_of(part.attributes->tags, [&](const Tag& tag) {
           return same_word(tag.key, key) && !tag.value.empty();
         });
}

/// A label has at most 255 characters.
std::string label(std::string_view text) {
  return exchange_string(start_of(text, 255));
}

/// Whether it is one straight run: rods on one axis.
bool is_straight(const Region& object, const Model& model) {
  const Cylinder* first = nullptr;
  bool result = object.instance == no_index;
  object.expression.for_each_shape([&](Index entity) {
    const auto* rod = std::get_if<Cylinder>(&model.shapes[entity]);
    if (first == nullptr) first = rod;
    result = result && rod != nullptr && std::abs(rod->radius_x / first->radius_x - 1) < 1e-3 &&
             length(cross(rod->frame.z, first->frame.z)) < 1e-3;
  });
  return result && first != nullptr;
}

/// One file, for some of the parts of a job.
class Document {
 public:
  Document(Output& out, const ShapeJob* shapes, std::span<const Part> parts,
           std::span<const std::string> ids)
      : file_(out),
        shapes_(shapes),
        parts_(parts),
        ids_(ids),
        tree_(tree_of(parts)),
        site_(site_of(parts)) {}

  /// `first` is the number of the first part in the job.
  void write(std::size_t first, CadOutcome& outcome) {
    const Reference model = file_.add("IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-05,{},$)",
                                      file_.placement({}));
    const auto context = [&](std::string_view name, std::string_view view) {
      return file_.add("IFCGEOMETRICREPRESENTATIONSUBCONTEXT('{}','Model',*,*,*,*,{},$,.{}.,$)",
                       name, model, view);
    };
    const Reference body_context = context("Body", "MODEL_VIEW");
    Bodies bodies(file_, body_context, context("Axis", "GRAPH_VIEW"));
    const Reference storey = write_places(model);
    for (std::size_t i = 0; i < parts_.size(); ++i) {
      const Index object = shapes_ == nullptr ? no_index : shapes_->objects[first + i];
      const Body body = object == no_index
                            ? bodies.of_mesh(parts_[i])
                            : bodies.of_object(parts_[i], shapes_->model.regions[object], *shapes_);
      if (object != no_index) outcome.true_solids.push_back(first + i);
      if (body.is_faceted) outcome.faceted.push_back(first + i);
      write_element(parts_[i], ids_[i], body);
    }
    add_root("IFCRELCONTAINEDINSPATIALSTRUCTURE", "contents",
             fmt::format("$,$,{},{}", list_of(elements_), storey));
    for (const PartGroup& group : tree_.groups) write_group(group, "group");
    write_materials();
  }

 private:
  /// Something that has a GlobalId, and no history.
  Reference add_root(std::string_view kind, std::string_view key, const std::string& rest) {
    return file_.add("{}('{}',$,{})", kind, global_id(fmt::format("{} {}", kind, key)), rest);
  }

  Reference write_units() {
    const Reference metre = file_.add("IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.)");
    const Reference kilogram = file_.add("IFCSIUNIT(*,.MASSUNIT.,.KILO.,.GRAM.)");
    const std::array factors{file_.add("IFCDERIVEDUNITELEMENT({},1)", kilogram),
                             file_.add("IFCDERIVEDUNITELEMENT({},-3)", metre)};
    const std::array units{file_.add("IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.)"),
                           file_.add("IFCSIUNIT(*,.PLANEANGLEUNIT.,$,.RADIAN.)"),
                           file_.add("IFCDERIVEDUNIT({},.MASSDENSITYUNIT.,$)", list_of(factors))};
    return file_.add("IFCUNITASSIGNMENT({})", list_of(units));
  }

  /// Some programs take only elements that are in a storey of a building. Returns that.
  Reference write_places(const Reference& context) {
    const std::string name = label(tree_.name);
    Reference whole =
        add_root("IFCPROJECT", "", fmt::format("{},$,$,$,$,({}),{}", name, context, write_units()));
    constexpr std::array<std::pair<std::string_view, std::string_view>, 3> places{
        {{"IFCSITE", "$,$,$,$,$"}, {"IFCBUILDING", "$,$,$"}, {"IFCBUILDINGSTOREY", "$"}}};
    for (const auto& [kind, rest] : places) {
      placement_ = file_.add("IFCLOCALPLACEMENT({},{})", placement_,
                             file_.placement({placement_ == "$" ? site_ : Vec3{}}));
      const Reference place =
          add_root(kind, "", fmt::format("{},$,$,{},$,$,.ELEMENT.,{}", name, placement_, rest));
      add_root("IFCRELAGGREGATES", kind,
               fmt::format("$,$,{},({})", std::exchange(whole, place), place));
    }
    return whole;
  }

  std::string_view class_of(const Part& part) const {
    if (!part.is_solid || shapes_ == nullptr) return "IFCBUILDINGELEMENTPROXY";
    if (has_tag(part, "vpo")) return "IFCVALVE";
    if (!has_tag(part, "pli")) return "IFCBUILDINGELEMENTPROXY";
    return is_straight(shapes_->model.regions[part.object - 1], shapes_->model) ? "IFCPIPESEGMENT"
                                                                                : "IFCPIPEFITTING";
  }

  void write_element(const Part& part, const std::string& id, const Body& body) {
    const Reference placement =
        file_.add("IFCLOCALPLACEMENT({},{})", placement_, file_.placement({body.origin - site_}));
    const bool has_template = part.attributes && !part.attributes->template_name.empty();
    elements_.push_back(file_.add(
        "{}('{}',$,{},$,{},{},{},$,$)", class_of(part), id, label(part.name),
        has_template ? label(part.attributes->template_name) : "$", placement, body.shape));
    if (!part.attributes || part.attributes->tags.empty()) return;
    std::vector<Reference> properties;
    for (const auto& [key, values] : by_key(part.attributes->tags)) {
      std::vector<std::string> texts;
      for (const std::string_view value : values)
        texts.push_back(fmt::format("IFCTEXT({})", exchange_string(value)));
      properties.push_back(
          texts.size() == 1
              ? file_.add("IFCPROPERTYSINGLEVALUE({},$,{},$)", label(key), texts[0])
              : file_.add("IFCPROPERTYLISTVALUE({},$,{},$)", label(key), list_of(texts)));
    }
    const Reference set =
        add_root("IFCPROPERTYSET", id, fmt::format("'Tags',$,{}", list_of(properties)));
    add_root("IFCRELDEFINESBYPROPERTIES", id, fmt::format("$,$,({}),{}", elements_.back(), set));
  }

  /// Returns it, and all the elements in it at any depth.
  std::pair<Reference, std::vector<std::size_t>> write_group(const PartGroup& group,
                                                             const std::string& outer_key) {
    const std::string key = outer_key + '|' + group.name;
    std::vector<std::size_t> parts = group.parts;
    std::vector<Reference> members;
    for (const PartGroup& inner : group.groups) {
      const auto [reference, inner_parts] = write_group(inner, key);
      members.push_back(reference);
      parts.insert(parts.end(), inner_parts.begin(), inner_parts.end());
    }
    for (const std::size_t part : parts) members.push_back(elements_[part]);
    const Reference own =
        has_tag(parts_[parts[0]], "sid") || has_tag(parts_[parts[0]], "pli")
            ? add_root("IFCDISTRIBUTIONSYSTEM", key, label(group.name) + ",$,$,$,$")
            : add_root("IFCGROUP", key, label(group.name) + ",$,$");
    add_root("IFCRELASSIGNSTOGROUP", key, fmt::format("$,$,{},$,{}", list_of(members), own));
    return {own, std::move(parts)};
  }

  /// A plant's system is no material, unless it has been given a density.
  void write_materials() {
    std::map<std::pair<std::string, std::optional<double>>, std::vector<Reference>> users;
    for (std::size_t i = 0; i < parts_.size(); ++i) {
      const std::optional<Material>& material = parts_[i].material;
      if (material && (material->density || !has_tag(parts_[i], "sid")))
        users[{material->name, material->density}].push_back(elements_[i]);
    }
    for (const auto& [key, elements] : users) {
      const auto& [name, density] = key;
      const Reference material = file_.add("IFCMATERIAL({},$,$)", label(name));
      add_root("IFCRELASSOCIATESMATERIAL", fmt::format("{}|{}", name, density.value_or(0)),
               fmt::format("$,$,{},{}", list_of(elements), material));
      if (!density) continue;
      file_.add("IFCMATERIALPROPERTIES('Pset_MaterialCommon',$,({}),{})",
                file_.add("IFCPROPERTYSINGLEVALUE('MassDensity',$,IFCMASSDENSITYMEASURE({}),$)",
                          real(1000 * *density)),
                material);
    }
  }

  Entities file_;
  const ShapeJob* shapes_;
  std::span<const Part> parts_;
  std::span<const std::string> ids_;
  PartGroup tree_;
  Vec3 site_;
  /// Of the innermost place so far.
  Reference placement_ = "$";
  /// By part.
  std::vector<Reference> elements_;
};

CadOutcome write_files(const WriteJob& job, const ShapeJob* shapes, OutputFiles& files) {
  const std::vector<std::string> ids =
      global_ids(job.parts, shapes == nullptr ? nullptr : &shapes->model);
  CadOutcome outcome;
  const auto write_file = [&](const std::filesystem::path& path, std::size_t first,
                              std::size_t count) {
    files.write(path, [&](Output& out) {
      write_exchange_file(out, "ViewDefinition [DesignTransferView_V1.0]", "IFC4", [&] {
        Document(out, shapes, job.parts.subspan(first, count), std::span(ids).subspan(first, count))
            .write(first, outcome);
      });
    });
  };
  if (shapes == nullptr || shapes->paths.empty()) write_file(job.path, 0, job.parts.size());
  for (std::size_t i = 0; shapes != nullptr && i < shapes->paths.size(); ++i)
    write_file(shapes->paths[i], i, 1);
  return outcome;
}

}  // namespace

CadOutcome write(const WriteJob& job, const ShapeJob& shapes, OutputFiles& files) {
  return write_files(job, &shapes, files);
}

void write_meshes(const WriteJob& job, OutputFiles& files) {
  write_files(job, nullptr, files);
}

}  // namespace deckmesh::ifc
