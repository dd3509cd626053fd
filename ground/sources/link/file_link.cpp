#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <QSocketNotifier>

#include <cerrno>
#include <cstring>

#include "common/text/compressed.h"
#include "common/text/input_error.h"
#include "ground/sources/link/link_kinds.h"

namespace packwatch::ground {
namespace {

/// A capture, or a pipe. It is read a piece at a time, so the event loop keeps turning.
class FileLink final : public Link {
 public:
  explicit FileLink(int descriptor)
      : descriptor_(descriptor), notifier_(descriptor, QSocketNotifier::Read) {
    connect(&notifier_, &QSocketNotifier::activated, this, &FileLink::read_some);
  }
  ~FileLink() override {
    notifier_.setEnabled(false);
    close(descriptor_);
  }

  bool is_recording() const override { return true; }
  std::string trouble() const override { return trouble_; }

 private:
  void read_some() {
    QByteArray bytes(1 << 16, Qt::Uninitialized);
    const ssize_t size = read(descriptor_, bytes.data(), static_cast<std::size_t>(bytes.size()));
    if (size > 0) {
      Q_EMIT received(bytes.first(size));
    } else if (size == 0 || (errno != EAGAIN && errno != EINTR)) {
      if (size < 0) trouble_ = std::string{"Reading stopped early: "} + std::strerror(errno);
      notifier_.setEnabled(false);
      Q_EMIT finished();
    }
  }

  std::string trouble_;
  int descriptor_;
  QSocketNotifier notifier_;
};

}  // namespace

std::unique_ptr<Link> open_file_link(const LinkAddress& address) {
  refuse_if_compressed(address.target);
  struct stat about {};
  const bool folder = stat(address.target.c_str(), &about) == 0 && S_ISDIR(about.st_mode);
  const int descriptor =
      folder ? -1 : open(address.target.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC);
  if (descriptor < 0) {
    throw InputError(address.target, 0,
                     std::string("cannot be read: ") + std::strerror(folder ? EISDIR : errno),
                     "Check the path and its permissions");
  }
  return std::make_unique<FileLink>(descriptor);
}

}  // namespace packwatch::ground
