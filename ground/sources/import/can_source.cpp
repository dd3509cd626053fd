#include <filesystem>

#include "common/text/input_error.h"
#include "common/text/text_file.h"
#include "ground/sources/can/can_log.h"
#include "ground/sources/import/frame_decoder.h"

namespace packwatch::ground {
namespace {

/// An earlier time is a logger's own count, and no date.
constexpr Millis year_2000{946'684'800'000};

class CanSource final : public Source {
 public:
  CanSource(const std::string& path, const PackMap& map)
      : bytes_(path), log_(open_can_log(bytes_)), decoder_(map) {
    if (map.database.messages().empty())
      throw InputError(path, 0, "is a CAN log, and nothing describes its frames",
                       "Give the bus's DBC file, or the map of its BMS");
  }

  const std::vector<SourceSignal>& all_signals() const override { return decoder_.all_signals(); }

  bool next(SignalRecord& record) override {
    for (LoggedFrame logged; log_->next(logged);) {
      ++frames_;
      const FrameDecoder::Result result = decoder_.decode(logged.frame, record.values);
      if (result == FrameDecoder::Result::bad_checksum) bad_checksums_.add(frames_);
      if (result != FrameDecoder::Result::decoded) continue;
      const Millis written{logged.microseconds / 1000};
      if (!first_) first_ = written;
      record.time = clock_.next(written);
      return true;
    }
    return false;
  }

  std::optional<Millis> began() const override {
    const std::optional<Millis> origin = log_->origin();
    return origin && first_ && *origin + *first_ > year_2000 ? std::optional{*origin + *first_}
                                                             : std::nullopt;
  }

  double progress() const override { return bytes_.progress(); }

  std::vector<std::string> remarks() const override {
    std::vector<std::string> all = log_->remarks();
    if (bad_checksums_.count() > 0) all.push_back("Bad checksums. " + bad_checksums_.text("frame"));
    clock_.add_remark(all);
    return all;
  }

 private:
  ByteStream bytes_;
  std::unique_ptr<CanLog> log_;
  FrameDecoder decoder_;
  RisingClock clock_;
  std::optional<Millis> first_;
  std::size_t frames_ = 0;
  Skipped bad_checksums_;
};

}  // namespace

bool is_can_log(const std::string& path) {
  ByteStream bytes{path};
  if (std::error_code unknown; !std::filesystem::is_regular_file(path, unknown))
    throw InputError(path, 0, "is not an ordinary file, and an import reads it twice",
                     "Save it to a file first");
  return recognise_can_log(bytes) != nullptr;
}

std::unique_ptr<Source> open_source(const std::string& path, const PackMap& map) {
  if (is_can_log(path)) return std::make_unique<CanSource>(path, map);
  return open_csv_source(path, read_text_file(path), map);
}

}  // namespace packwatch::ground
