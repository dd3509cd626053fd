#include "ground/sources/receiver/wire_names.h"

#include <google/protobuf/unknown_field_set.h>
#include <packwatch.pb.h>

#include <algorithm>

namespace packwatch::ground {
namespace {

using google::protobuf::Descriptor;
using google::protobuf::FieldDescriptor;
using google::protobuf::UnknownField;
using google::protobuf::UnknownFieldSet;

void make_readable(std::string& name, const FieldDescriptor& field, Breaches& breaches) {
  // A segment has one name and no other field that can be refused.
  wire::PackSegment trial;
  trial.set_name(name);
  if (trial.ParseFromString(trial.SerializeAsString())) return;
  std::ranges::replace_if(
      name, [](char byte) { return static_cast<unsigned char>(byte) > 0x7F; }, '?');
  breaches.push_back({field.containing_type()->name() + "." + field.name(),
                      "is not UTF-8, so it is shown with question marks",
                      "Send it as UTF-8, and do not cut it in the middle of a character"});
}

// NOLINTNEXTLINE(misc-no-recursion): it goes no deeper than the schema.
bool mend_names(std::string& message, const Descriptor& schema, Breaches& breaches) {
  UnknownFieldSet fields;
  if (!fields.ParseFromString(message)) return false;
  for (int i = 0; i < fields.field_count(); ++i) {
    UnknownField& sent = *fields.mutable_field(i);
    const FieldDescriptor* const field = schema.FindFieldByNumber(sent.number());
    if (!field || sent.type() != UnknownField::TYPE_LENGTH_DELIMITED) continue;
    std::string& content = *sent.mutable_length_delimited();
    if (field->type() == FieldDescriptor::TYPE_STRING) make_readable(content, *field, breaches);
    if (field->message_type() && !mend_names(content, *field->message_type(), breaches))
      return false;
  }
  return fields.SerializeToString(&message);
}

}  // namespace

std::optional<std::string> with_readable_names(Bytes packet, Breaches& breaches) {
  std::string message{packet.begin(), packet.end()};
  if (!mend_names(message, *wire::Packet::descriptor(), breaches)) return std::nullopt;
  return message;
}

}  // namespace packwatch::ground
