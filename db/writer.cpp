#include "db/writer.h"

#include <chrono>
#include <condition_variable>
#include <mutex>
#include <thread>
#include <utility>
#include <vector>

#include "db/schema.h"
#include "db/tables.h"
#include "db/writable_log.h"

namespace packwatch::db {
namespace {

constexpr std::chrono::milliseconds commit_interval{250};
constexpr std::size_t full_batch = 8192;
/// While the disk fails, about an hour and a half of snapshots is kept. Other records all are.
constexpr std::size_t most_kept = 50'000;

}  // namespace

class Writer::Worker {
 public:
  explicit Worker(const std::string& path)
      : path_(path), log_(path), tables_(log_.connection()), thread_([this] { work(); }) {}

  ~Worker() {
    change([&] { stopping_ = true; });
    thread_.join();
  }

  void add(Record record) {
    const std::scoped_lock held{mutex_};
    if (unwritten() >= most_kept && std::holds_alternative<Snapshot>(record)) return;
    waiting_.push_back(std::move(record));
    ++added_;
    if (waiting_.size() == full_batch) changed_.notify_all();
  }

  bool sync(Millis patience) {
    std::unique_lock held{mutex_};
    const std::uint64_t ticket = ++syncs_asked_;
    changed_.notify_all();
    const auto answered = [&] { return syncs_tried_ >= ticket; };
    return changed_.wait_for(held, std::chrono::milliseconds{patience.count}, answered) &&
           failure_.empty();
  }

  std::string make_whole() try {
    const std::scoped_lock held{log_in_use_};
    return log_.make_whole();
  } catch (const SqliteError& error) {
    return explain(path_, error).what() + (" Keep " + wal_of(path_) + " with it.");
  }

  bool is_behind() const {
    const std::scoped_lock held{mutex_};
    return syncs_tried_ < syncs_asked_;
  }

  void wait_for_room() {
    std::unique_lock held{mutex_};
    changed_.wait(held, [&] { return unwritten() < 2 * full_batch || !failure_.empty(); });
  }

  std::string failure() const {
    const std::scoped_lock held{mutex_};
    return failure_;
  }

 private:
  template <class Change>
  void change(Change apply) {
    const std::scoped_lock held{mutex_};
    apply();
    changed_.notify_all();
  }

  std::uint64_t unwritten() const { return added_ - written_; }

  void work() {
    std::vector<Record> batch;  // Stays full after a failure, to be tried again.
    for (bool last = false; !last;) {
      std::unique_lock held{mutex_};
      changed_.wait_for(held, commit_interval, [&] {
        return stopping_ || syncs_asked_ > syncs_tried_ || waiting_.size() >= full_batch;
      });
      batch.insert(batch.end(), std::make_move_iterator(waiting_.begin()),
                   std::make_move_iterator(waiting_.end()));
      waiting_.clear();
      last = stopping_;
      const std::uint64_t syncs = syncs_asked_;
      const bool durable = syncs > syncs_tried_;
      held.unlock();

      const std::string failure = batch.empty() && !durable ? "" : commit(batch, durable);
      change([&] {
        if (failure.empty()) written_ += batch.size();
        failure_ = failure;
        syncs_tried_ = syncs;
      });
      if (failure.empty()) batch.clear();
    }
  }

  std::string commit(const std::vector<Record>& batch, bool durable) {
    const std::scoped_lock held{log_in_use_};
    Connection& connection = log_.connection();
    try {
      log_.tidy();
      connection.execute(durable ? "PRAGMA synchronous = FULL" : "PRAGMA synchronous = NORMAL");
      connection.execute("BEGIN IMMEDIATE");
      // Only a commit that writes something is synced, and with it every one before it.
      if (durable) connection.execute("PRAGMA application_id = " + std::to_string(application_id));
      for (const Record& record : batch) tables_.insert(record);
      tables_.finish();
      connection.execute("COMMIT");
    } catch (const SqliteError& error) {
      connection.try_execute("ROLLBACK");
      tables_.forget();
      return explain(path_, error).what();
    }
    return "";
  }

  std::string path_;
  std::mutex log_in_use_;
  WritableLog log_;
  Tables tables_;

  mutable std::mutex mutex_;
  std::condition_variable changed_;
  std::vector<Record> waiting_;
  std::uint64_t added_ = 0;
  std::uint64_t written_ = 0;
  std::uint64_t syncs_asked_ = 0;
  std::uint64_t syncs_tried_ = 0;
  std::string failure_;
  bool stopping_ = false;
  std::thread thread_;
};

Writer::Writer(const std::string& path) try : worker_(std::make_unique<Worker>(path)) {
} catch (const SqliteError& error) {
  throw explain(path, error);
}

Writer::~Writer() = default;

void Writer::add(Record record) { worker_->add(std::move(record)); }
bool Writer::sync(Millis patience) { return worker_->sync(patience); }
std::string Writer::make_whole() { return worker_->make_whole(); }
bool Writer::is_behind() const { return worker_->is_behind(); }
void Writer::wait_for_room() { worker_->wait_for_room(); }
std::string Writer::failure() const { return worker_->failure(); }

}  // namespace packwatch::db
