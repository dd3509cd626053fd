#pragma once

#include <string>

#include "db/record.h"

namespace packwatch::db {

/// Where records go on their way into a log.
class Sink {
 public:
  virtual void add(Record record) = 0;
  /// Waits until all that was added is on the disk, or for `patience`. False if it is not.
  virtual bool sync(Millis /*patience*/) { return false; }
  /// Why nothing is being recorded, with a remedy; empty while all is well.
  virtual std::string failure() const { return ""; }

 protected:
  ~Sink() = default;
};

}  // namespace packwatch::db
