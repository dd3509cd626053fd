#include "ground/station/session.h"

#include <utility>

namespace packwatch::ground {
namespace {

FaultSet latched(const LivePack& pack) {
  return pack.latest() ? pack.latest()->status.latched : FaultSet{};
}

}  // namespace

Session::Session(const Station::Options& options, Clock clock)
    : clock_(std::move(clock)), station_(options) {
  connect(&ticker_, &QTimer::timeout, this, &Session::tick);
  ticker_.start(static_cast<int>(snapshot_period.count));
}

void Session::listen_to(const LinkAddress& address) {
  link_.reset();  // First, since the new link may need the same port.
  link_name_.clear();
  listen_to(open_link(address), address.text);
}

void Session::listen_to(std::unique_ptr<Link> link, const std::string& name) {
  link_ = std::move(link);
  link_name_ = name;
  link_trouble_.clear();
  station_.start_link(link_->is_recording());
  connect(link_.get(), &Link::received, this, &Session::receive);
  connect(link_.get(), &Link::finished, this, &Session::link_finished);
  connect(link_.get(), &Link::trouble, this, [this](const QString& trouble) {
    link_trouble_ = trouble.toStdString();
    Q_EMIT link_trouble_changed();
  });
}

void Session::receive(const QByteArray& bytes) {
  const FaultSet before = latched(station_.pack());
  station_.receive(
      {reinterpret_cast<const std::uint8_t*>(bytes.data()), static_cast<std::size_t>(bytes.size())},
      now());
  if (latched(station_.pack()) != before) Q_EMIT changed();
}

void Session::tick() {
  station_.tick(now());
  Q_EMIT changed();
}

}  // namespace packwatch::ground
