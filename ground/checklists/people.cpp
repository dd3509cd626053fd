#include "ground/checklists/people.h"

#include <QRegularExpression>
#include <QStringList>

namespace packwatch::ground {
namespace {

QStringList words_of(const std::string& name) {
  // Going through upper case makes ß and ss, or ı and i, the same letters.
  QString plain = QString::fromStdString(name)
                      .normalized(QString::NormalizationForm_KD)
                      .toUpper()
                      .toCaseFolded();
  plain.remove(QRegularExpression(R"([\x{0300}-\x{036f}\p{Cf}])"));
  return plain.split(QRegularExpression(R"([^\p{L}\p{M}\p{N}]+)"), Qt::SkipEmptyParts);
}

}  // namespace

bool is_a_name(const std::string& text) { return !words_of(text).isEmpty(); }

bool same_person(const std::string& one, const std::string& other) {
  QStringList ones = words_of(one);
  QStringList others = words_of(other);
  if (ones.join("") == others.join("")) return true;
  ones.sort();
  others.sort();
  return ones == others;
}

}  // namespace packwatch::ground
