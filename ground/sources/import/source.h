#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "common/text/line_reader.h"
#include "ground/sources/import/pack_map.h"

namespace packwatch::ground {

/// A signal of a DBC, or a column of a CSV file.
struct SourceSignal {
  std::string message;  ///< Empty for a column.
  std::string name;
  std::string unit;
};

struct SignalValue {
  std::size_t signal = 0;  ///< Its place among the source's.
  double value = 0;        ///< NaN if the source says that it has none.
};

/// One frame, or one row.
struct SignalRecord {
  Millis time;
  std::vector<SignalValue> values;
  bool whole_row = false;  ///< It holds all that was measured at that time.
};

/// A file of another maker's. Everything throws InputError.
class Source {
 public:
  virtual ~Source() = default;

  virtual const std::vector<SourceSignal>& all_signals() const = 0;
  /// Times count from the first record, and never go back. False at the end.
  virtual bool next(SignalRecord& record) = 0;
  /// The time since 1970 of the first record, once that has been read, if the file says.
  virtual std::optional<Millis> began() const = 0;
  virtual double progress() const = 0;
  /// What the user should be told, so far.
  virtual std::vector<std::string> remarks() const = 0;
};

/// A CAN log or a CSV file, by its content.
std::unique_ptr<Source> open_source(const std::string& path, const PackMap& map);
/// `text` comes from decode_text.
std::unique_ptr<Source> open_csv_source(const std::string& file, std::string text,
                                        const PackMap& map);
bool is_can_log(const std::string& path);

/// Keeps a logger's times rising across its restarts.
class RisingClock {
 public:
  Millis next(Millis written) {
    constexpr Millis out_of_order = 500_ms;
    constexpr Millis longest_pause{std::int64_t{366} * 86'400'000};
    if (!zero_) zero_ = written;
    // A leap of a year is the clock being set.
    if (written - *zero_ < last_ - out_of_order || written - *zero_ > last_ + longest_pause) {
      zero_ = written - last_ - 1_s;
      ++restarts_;
    }
    return last_ = std::max(last_, written - *zero_);
  }

  void add_remark(std::vector<std::string>& remarks) const {
    if (restarts_ > 0)
      remarks.push_back("The file's clock started again " +
                        (restarts_ == 1 ? "once" : std::to_string(restarts_) + " times") +
                        ". The log carries on a second later.");
  }

 private:
  std::optional<Millis> zero_;
  Millis last_;
  int restarts_ = 0;
};

}  // namespace packwatch::ground
