#pragma once

#include <map>
#include <string>

#include "common/records/charge_record.h"
#include "ground/series/trend.h"

namespace packwatch::ground {

/// The course of each charge in a log, with time counted from its start.
class ChargeCourses {
 public:
  explicit ChargeCourses(std::string log_path) : log_path_(std::move(log_path)) {}

  /// As far as it has been read. Each call reads a little further, so that none takes long.
  const Trend& of(const ChargeRecord& charge);

 private:
  struct Course {
    Trend trend{Millis{INT32_MAX}};
    Millis read_to{-1};
  };

  std::string log_path_;
  std::map<Millis, Course> courses_;
};

}  // namespace packwatch::ground
