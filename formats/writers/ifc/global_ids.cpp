#include "formats/writers/ifc/global_ids.h"

#include <fmt/format.h>

#include <boost/uuid/string_generator.hpp>
#include <map>

#include "formats/common/name_hash.h"
#include "kernel/analytic/analytic.h"
#include "kernel/support/words.h"

namespace deckmesh::ifc {
namespace {

std::string compressed(const boost::uuids::uuid& uuid) {
  constexpr std::string_view digits =
      "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$";
  std::string text;
  unsigned bits = 0;
  // The first digit has only two of the bits.
  unsigned count = 4;
  for (const std::uint8_t byte : uuid) {
    bits = (bits << 8U | byte) & 0xFFFFU;
    for (count += 8; count >= 6; count -= 6) text += digits[bits >> (count - 6) & 63U];
  }
  return text;
}

std::optional<boost::uuids::uuid> uuid_in(const std::string& text) try {
  if (text.size() < 32) return std::nullopt;
  return boost::uuids::string_generator()(text);
} catch (const std::runtime_error&) {
  return std::nullopt;
}

class Identity {
 public:
  Identity(const Part& part, const Model* model) : part_(part), model_(model) {}

  std::string number() const {
    if (!part_.attributes) return "";
    const std::vector<Tag>& tags = part_.attributes->tags;
    const auto tag =
        std::ranges::find_if(tags, [](const Tag& own) { return same_word(own.key, "obi"); });
    return tag == tags.end() ? "" : tag->value;
  }

  /// The surfaces and lines of an object are parts of their own.
  std::string_view kind() const {
    return part_.is_solid ? "solid" : (part_.lines.empty() ? "surface" : "lines");
  }

  /// Empty if the name has the object's number from us.
  std::string given_name() const {
    const std::string& name = part_.name;
    const auto is_name = [&](const Tag& tag) { return tag.value == name; };
    const bool is_given =
        model_ == nullptr || model_->language == "lagrit" || model_->language == "mesh" ||
        (part_.attributes && std::ranges::any_of(part_.attributes->tags, is_name));
    return is_given || (name + '_').find(fmt::format("_{}_", part_.object)) == std::string::npos
               ? name
               : "";
  }

  std::string shape() const {
    if (model_ == nullptr) return "";
    const std::size_t region = part_.object - 1;
    std::string text;
    const auto add = [&](const Bounds& box) {
      for (const Vec3& corner : {box.low, box.high})
        text +=
            fmt::format(" {:.9g} {:.9g} {:.9g}", corner.x + 0.0, corner.y + 0.0, corner.z + 0.0);
    };
    if (part_.is_solid) {
      model_->regions[region].expression.for_each_shape([&](Index shape) {
        text += fmt::format(" {}", model_->shapes[shape].index());
        add(bounds_of(model_->shapes[shape]));
      });
    } else {
      add(bounds_of(part_.mesh));
      for (const Polyline& line : part_.lines) add(Bounds::of(line.points));
    }
    return text;
  }

 private:
  const Part& part_;
  const Model* model_;
};

}  // namespace

std::string global_id(std::string_view key) {
  return compressed(uuid_of(key));
}

std::vector<std::string> global_ids(std::span<const Part> parts, const Model* model) {
  // Whatever is chosen to be written, a number is unique only if it is so in the whole model.
  std::map<std::string, std::size_t> users;
  for (std::size_t i = 0; model != nullptr && i < model->regions.size(); ++i) {
    Part object;
    object.attributes = model->regions[i].attributes;
    ++users[Identity(object, model).number()];
  }
  std::map<std::string, std::size_t> repeats;
  std::vector<std::string> ids;
  ids.reserve(parts.size());
  for (const Part& part : parts) {
    const Identity identity(part, model);
    const std::string number = identity.number();
    const bool is_unique = !number.empty() && users[number] == 1;
    const std::string name = is_unique ? "" : identity.given_name();
    const std::string key = fmt::format("{}|{}|{}|{}", identity.kind(), name.empty() ? number : "",
                                        name, is_unique || !name.empty() ? "" : identity.shape());
    const std::size_t repeat = repeats[key]++;
    const std::optional<boost::uuids::uuid> own =
        is_unique && part.is_solid && repeat == 0 ? uuid_in(number) : std::nullopt;
    ids.push_back(own ? compressed(*own) : global_id(fmt::format("{}|{}", key, repeat)));
  }
  return ids;
}

}  // namespace deckmesh::ifc
