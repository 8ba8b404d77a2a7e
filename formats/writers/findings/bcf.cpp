// The BIM Collaboration Format of buildingSMART, in version 2.1, which the most programs read.

#include <map>
#include <unordered_map>

#include "formats/common/finding_words.h"
#include "formats/common/name_hash.h"
#include "formats/common/output/xml.h"
#include "formats/common/output/zip_writer.h"
#include "formats/writers/findings/findings.h"
#include "kernel/geometry/angles.h"
#include "kernel/support/words.h"

namespace deckmesh {
namespace {

/// A finding about more is about the model as a whole.
constexpr std::size_t most_parts = 100;

std::string element(std::string_view name, std::string_view contents) {
  return fmt::format("<{0}>{1}</{0}>", name, contents);
}

std::string element(std::string_view name, const Vec3& v) {
  return element(name, fmt::format("<X>{:.12g}</X><Y>{:.12g}</Y><Z>{:.12g}</Z>", v.x, v.y, v.z));
}

std::string title_of(const Finding& finding) {
  std::string measure;
  if (finding.depth) measure = fmt::format(" {:.4g} deep", *finding.depth);
  if (finding.distance) measure = fmt::format(" of {:.4g}", *finding.distance);
  return fmt::format("{}{}: {}", finding.rule, measure,
                     list_of({finding.parts.begin(), finding.parts.end()}, "and", 2));
}

std::string description_of(const Finding& finding, const Unit& unit) {
  std::string text =
      as_attribute(fmt::format("{}. Lengths are in {}.", message_with_advice(finding), unit.name));
  for (std::size_t i = 0; i < std::min<std::size_t>(finding.parts.size(), 2); ++i) {
    std::string line = fmt::format("{}, {}", finding.parts[i], file_and_line(finding.sources[i]));
    for (const Tag& tag : tags_of(finding, i)) line += fmt::format("; {} {}", tag.key, tag.value);
    text += '\n' + as_attribute(line);
  }
  return text + "\nid " + as_attribute(finding.id);
}

class Topics {
 public:
  Topics(const WriteJob& job, std::span<const std::string> global_ids)
      : job_(job), metres_(job.unit.in(metre)) {
    for (std::size_t i = 0; i < job.parts.size(); ++i) {
      const Part& part = job.parts[i];
      Object& object = objects_[part.object];
      object.components += fmt::format("<Component IfcGuid=\"{}\"/>", global_ids[i]);
      const Bounds box = bounds_of(part.mesh);
      if (!box.empty()) object.box.include(Bounds{box.low / 1000, box.high / 1000});
      by_name_.emplace(part.name, &object);
    }
  }

  void add(const Finding& finding, ZipWriter& archive) const {
    const std::string topic = to_string(uuid_of("topic " + finding.id));
    const std::string view = to_string(uuid_of("viewpoint " + finding.id));
    const bool is_clash = finding.rule == "overlap" || finding.rule == "clearance";
    std::string facts = element("Title", as_attribute(title_of(finding)));
    facts += element("Priority", std::array{"Low", "Normal",
                                            "High"}[static_cast<std::size_t>(finding.severity)]);
    facts += element("Labels", as_attribute(finding.rule));
    if (finding.status != Status::not_compared)
      facts += element("Labels", word_for(finding.status));
    // A fixed date gives the same bytes on every run.
    facts += element("CreationDate", "1970-01-01T00:00:00Z") +
             element("CreationAuthor", "deckmesh") +
             element("Description", description_of(finding, job_.unit));
    archive.add_xml(
        topic + "/markup.bcf",
        fmt::format(
            "<Markup><Topic Guid=\"{}\" TopicType=\"{}\" TopicStatus=\"{}\">{}</Topic>"
            "<Viewpoints Guid=\"{}\"><Viewpoint>viewpoint.bcfv</Viewpoint></Viewpoints></Markup>\n",
            topic, is_clash ? "Clash" : "Issue",
            finding.status == Status::resolved ? "Closed" : "Open", facts, view));
    const std::vector<const Object*> objects = objects_in(finding);
    archive.add_xml(
        topic + "/viewpoint.bcfv",
        fmt::format("<VisualizationInfo Guid=\"{}\">{}{}{}</VisualizationInfo>\n", view,
                    components_of(objects), camera_for(finding, objects), line_of(finding)));
  }

 private:
  /// Its solid, surfaces and lines together.
  struct Object {
    std::string components;
    /// In metres.
    Bounds box;
  };

  /// The names in a resolved finding may be those of other objects by now.
  std::vector<const Object*> objects_in(const Finding& finding) const {
    std::vector<const Object*> objects;
    if (finding.status == Status::resolved || finding.parts.size() > most_parts) return objects;
    for (const std::string& name : finding.parts) {
      if (const auto found = by_name_.find(name); found != by_name_.end())
        objects.push_back(found->second);
    }
    return objects;
  }

  /// Nothing else is shown, as it would hide them.
  static std::string components_of(std::span<const Object* const> objects) {
    if (objects.empty()) return "";
    std::string all;
    for (const Object* object : objects) all += object->components;
    std::string colours;
    for (std::size_t i = 0; objects.size() == 2 && i < 2; ++i)
      colours += fmt::format("<Color Color=\"{}\">{}</Color>", i == 0 ? "2F7DE1" : "F0A81E",
                             objects[i]->components);
    return element("Components",
                   element("Selection", all) +
                       fmt::format("<Visibility DefaultVisibility=\"false\">{}</Visibility>",
                                   element("Exceptions", all)) +
                       (colours.empty() ? "" : element("Coloring", colours)));
  }

  std::string camera_for(const Finding& finding, std::span<const Object* const> objects) const {
    Bounds around;
    double smallest = objects.empty() ? 2 : Bounds::infinity;
    for (const Object* object : objects) {
      around.include(object->box);
      smallest = std::min(smallest, object->box.diagonal());
    }
    if (!finding.point && around.empty()) return "";
    // Enough of the objects to know where this is, however small the fault.
    const double size = std::max(2 * metres_ * finding.extent.diagonal(), std::min(smallest, 2.0));
    const Vec3 target = finding.point ? metres_ * *finding.point : around.centre();
    const Vec3 ahead = normalized({-0.9, 1.5, -0.95});
    constexpr double field = 45;
    return element(
        "PerspectiveCamera",
        element("CameraViewPoint", target - 0.6 * size / std::tan(radians(field / 2)) * ahead) +
            element("CameraDirection", ahead) +
            element("CameraUpVector", normalized(cross(ahead, cross({0, 0, 1}, ahead)))) +
            element("FieldOfView", fmt::format("{}", field)));
  }

  std::string line_of(const Finding& finding) const {
    if (!finding.nearest || finding.distance == 0.0) return "";
    return element("Lines",
                   element("Line", element("StartPoint", metres_ * finding.nearest->front()) +
                                       element("EndPoint", metres_ * finding.nearest->back())));
  }

  const WriteJob& job_;
  double metres_;
  std::map<std::size_t, Object> objects_;
  std::unordered_map<std::string_view, const Object*> by_name_;
};

}  // namespace

void write_bcf(const WriteJob& job, std::span<const std::string> global_ids,
               std::span<const Finding> findings, OutputFiles& files) {
  const Topics topics(job, global_ids);
  ZipWriter archive;
  archive.add_xml("bcf.version",
                  "<Version VersionId=\"2.1\"><DetailedVersion>2.1</DetailedVersion></Version>\n");
  for (const Finding& finding : findings) topics.add(finding, archive);
  files.write(job.path, [&](Output& out) { out.write(archive.finish()); });
}

}  // namespace deckmesh
