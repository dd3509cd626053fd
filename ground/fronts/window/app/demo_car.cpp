#include "ground/fronts/window/app/demo_car.h"

#include <sys/prctl.h>

#include <QUdpSocket>

#include <csignal>

#include "common/net/direct.h"
#include "common/text/data_files.h"

namespace packwatch::ground::ui {
namespace {

LinkAddress free_loopback_port() {
  Direct<QUdpSocket> probe;
  probe.bind(QHostAddress::LocalHost, 0);
  return parse_link_address(QString("udp:127.0.0.1:%1").arg(probe.localPort()).toStdString());
}

void die_with_the_station() {
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, nullptr);  // The station blocks the signals that stop a program.
  prctl(PR_SET_PDEATHSIG, SIGTERM);
}

}  // namespace

DemoCar::DemoCar() : address_(free_loopback_port()) {}

DemoCar::~DemoCar() {
  process_.disconnect();
  process_.terminate();
  process_.waitForFinished();
}

void DemoCar::start(const std::function<void(const QString&)>& gone) {
  QObject::connect(&process_, &QProcess::finished, [gone] {
    gone("The simulated car has stopped. Start the demo again for another.");
  });
  QObject::connect(&process_, &QProcess::errorOccurred, [this, gone] {
    gone(process_.program() + " does not run: " + process_.errorString());
  });
  process_.setChildProcessModifier(die_with_the_station);
  process_.setProcessChannelMode(QProcess::ForwardedChannels);
  process_.start(QString::fromStdString(program_folder() + "/packwatch-sim"),
                 {"run", "solar", "--scenario", "demo", "--panel", "--to",
                  QString::fromStdString(address_.text)});
}

}  // namespace packwatch::ground::ui
