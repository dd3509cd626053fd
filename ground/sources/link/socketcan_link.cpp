// A raw socket, because Qt's own SocketCAN plug-in sets a bit rate whenever it connects.
#include <fmt/core.h>
#include <libsocketcan.h>
#include <linux/can/raw.h>
#include <linux/ethtool.h>
#include <linux/sockios.h>
#include <net/if.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <unistd.h>

#include <QDir>
#include <QSocketNotifier>

#include <cstring>

#include "common/text/input_error.h"
#include "ground/sources/link/link_kinds.h"

namespace packwatch::ground {
namespace {

QByteArray fact_about(const QString& interface, const char* name) {
  QFile file{QString("/sys/class/net/%1/%2").arg(interface, name)};
  return file.open(QIODevice::ReadOnly) ? file.readAll().trimmed() : QByteArray{};
}

/// Whether it has no wire behind it, as against one of slcand's, which only lacks a controller.
bool is_vcan(int socket, const std::string& interface) {
  ethtool_drvinfo about{.cmd = ETHTOOL_GDRVINFO};
  ifreq request{};
  interface.copy(request.ifr_name, IFNAMSIZ - 1);
  request.ifr_data = reinterpret_cast<char*>(&about);
  return ioctl(socket, SIOCETHTOOL, &request) == 0 && std::string_view{about.driver} == "vcan";
}

class SocketCanLink final : public DeviceLink {
 public:
  explicit SocketCanLink(const LinkAddress& address) : DeviceLink(address) {
    connect(&notifier_, &QSocketNotifier::activated, this, &SocketCanLink::drain);
    connect(&health_timer_, &QTimer::timeout, this, &SocketCanLink::check_controller);
    health_timer_.start(1000);
  }
  ~SocketCanLink() override { close(); }

  std::string warning() const override {
    if (!may_acknowledge_) return "";
    return address_.target +
           " has no controller that could be set to listen-only, so an adapter behind it may "
           "acknowledge frames. Use that adapter's own link.";
  }
  std::string detail() const override {
    return DeviceLink::detail().empty() ? controller_ : DeviceLink::detail();
  }

 private:
  const char* name() const { return address_.target.c_str(); }

  void open() override {
    const sockaddr_can interface {
      .can_family = AF_CAN, .can_ifindex = static_cast<int>(if_nametoindex(name()))
    };
    if (interface.can_ifindex == 0) {
      throw InputError(name(), 0, "there is no such CAN interface",
                       "Plug the adapter in; \"ip link\" lists them");
    }
    // A virtual interface has no controller, and nothing to set.
    has_controller_ = !fact_about(name(), "device/uevent").isEmpty();
    if (has_controller_) configure();
    if ((fact_about(name(), "flags").toUInt(nullptr, 16) & IFF_UP) == 0 &&
        can_do_start(name()) != 0) {
      throw InputError(name(), 0, "is down", ip_command());
    }
    socket_ = socket(PF_CAN, SOCK_RAW | SOCK_NONBLOCK | SOCK_CLOEXEC, CAN_RAW);
    if (bind(socket_, reinterpret_cast<const sockaddr*>(&interface), sizeof interface) != 0) {
      throw InputError(name(), 0, fmt::format("cannot be opened as CAN: {}", std::strerror(errno)),
                       "Name a CAN interface, and run \"sudo modprobe can_raw\"");
    }
    may_acknowledge_ =
        address_.listen_only && !has_controller_ && !is_vcan(socket_, address_.target);
    const int on = 1;
    const int buffer = 4 << 20;
    setsockopt(socket_, SOL_CAN_RAW, CAN_RAW_FD_FRAMES, &on, sizeof on);
    setsockopt(socket_, SOL_SOCKET, SO_RCVBUF, &buffer, sizeof buffer);
    notifier_.setSocket(socket_);
    notifier_.setEnabled(true);
  }

  void close() override {
    notifier_.setEnabled(false);
    if (socket_ >= 0) ::close(std::exchange(socket_, -1));
  }

  std::string ip_command() const {
    return fmt::format(
        "Run: sudo ip link set {0} down; sudo ip link set {0} up type can bitrate {1} restart-ms "
        "100{2}",
        name(), address_.bit_rate > 0 ? address_.bit_rate : 500000,
        address_.listen_only ? " listen-only on" : "");
  }

  void configure() {
    can_bittiming timing{};
    can_ctrlmode mode{};
    can_get_bittiming(name(), &timing);
    can_get_ctrlmode(name(), &mode);
    const auto rate = static_cast<std::uint32_t>(address_.bit_rate);
    const bool set_rate = rate != 0 && timing.bitrate != rate;
    const bool set_mode = address_.listen_only && (mode.flags & CAN_CTRLMODE_LISTENONLY) == 0;
    if (!set_rate && !set_mode) return;
    mode = {CAN_CTRLMODE_LISTENONLY, CAN_CTRLMODE_LISTENONLY};
    if (can_do_stop(name()) != 0 || (set_rate && can_set_bitrate(name(), rate) != 0) ||
        (set_mode && can_set_ctrlmode(name(), &mode) != 0)) {
      throw InputError(name(), 0, "only root may change its bit rate or its mode", ip_command());
    }
  }

  void check_controller() {
    int state = CAN_STATE_ERROR_ACTIVE;
    controller_.clear();
    if (socket_ < 0 || !has_controller_ || can_get_state(name(), &state) != 0) return;
    can_bittiming timing{};
    can_get_bittiming(name(), &timing);
    controller_ = fmt::format("{} kbit/s", timing.bitrate / 1000);
    if (can_berr_counter errors{};
        counts_errors_ && (counts_errors_ = can_get_berr_counter(name(), &errors) == 0)) {
      controller_ += fmt::format(", {} receive errors", errors.rxerr);
    }
    if (state == CAN_STATE_ERROR_PASSIVE) controller_ += ". Check the bit rate and the termination";
    if (state == CAN_STATE_BUS_OFF && can_do_restart(name()) != 0)
      controller_ += ", bus-off. " + ip_command();
  }

  void drain() {
    for (int count = 0; count < 4096 && socket_ >= 0; ++count) {
      canfd_frame raw{};
      if (recv(socket_, &raw, sizeof raw, 0) < 0) {
        if (errno != EAGAIN && errno != EINTR)
          lose(address_.target + " has gone down. Recording resumes when it is back.");
        return;
      }
      if ((raw.can_id & (CAN_RTR_FLAG | CAN_ERR_FLAG)) != 0) continue;
      BusFrame frame{raw.can_id & CAN_EFF_MASK, (raw.can_id & CAN_EFF_FLAG) != 0,
                     std::min<std::uint8_t>(raw.len, 64)};
      std::memcpy(frame.data.data(), raw.data, frame.length);
      deliver(frame);
    }
  }

  int socket_ = -1;
  QSocketNotifier notifier_{QSocketNotifier::Read};
  QTimer health_timer_;
  bool has_controller_ = false;
  bool may_acknowledge_ = false;  ///< Although it was asked not to.
  bool counts_errors_ = true;
  std::string controller_;
};

}  // namespace

std::unique_ptr<DeviceLink> make_socketcan_link(const LinkAddress& address) {
  return std::make_unique<SocketCanLink>(address);
}

QList<LinkChoice> can_interface_choices() {
  QList<LinkChoice> choices;
  for (const QString& name : QDir{"/sys/class/net"}.entryList(QDir::Dirs | QDir::NoDotAndDotDot)) {
    if (fact_about(name, "type") == "280") choices.append({"can:" + name, "CAN interface"});
  }
  return choices;
}

}  // namespace packwatch::ground
