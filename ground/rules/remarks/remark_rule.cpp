#include "ground/rules/remarks/remark_rule.h"

namespace packwatch::ground {

void RemarkRule::on_remark(Millis time, const std::string& words) {
  context_.raise({"remark:" + words, Severity::warning, words}, time);
}

}  // namespace packwatch::ground
