#include "ground/fronts/window/widgets/file_page.h"

#include <QBoxLayout>
#include <QFileDialog>
#include <QLineEdit>

#include "ground/fronts/window/widgets/user_files.h"

namespace packwatch::ground::ui {

FilePage::FilePage(std::function<void()> done) : Card(""), done_(std::move(done)) {}

void FilePage::ask(const Request& request) {
  if (chooser_) {
    chooser_->hide();
    chooser_->deleteLater();
  }
  title().setText(request.title);
  chooser_ = new QFileDialog(this);
  chooser_->setOption(QFileDialog::DontUseNativeDialog);
  chooser_->setWindowFlags(Qt::Widget);
  chooser_->setSizeGripEnabled(false);
  chooser_->setViewMode(QFileDialog::List);
  QList<QUrl> places;
  for (const QString& folder : {QDir::homePath(), log_folder(), QString{"/media"}})
    places << QUrl::fromLocalFile(folder);
  chooser_->setSidebarUrls(places);
  chooser_->setNameFilter(request.filter + ";;All files (*)");
  if (request.kind == Kind::save) {
    const QFileInfo suggested{request.start};
    chooser_->setAcceptMode(QFileDialog::AcceptSave);
    chooser_->setDefaultSuffix(suggested.suffix());
    chooser_->setDirectory(suggested.path());
    chooser_->selectFile(suggested.fileName());
  } else {
    chooser_->setFileMode(request.kind == Kind::open ? QFileDialog::ExistingFile
                                                     : QFileDialog::ExistingFiles);
    chooser_->setDirectory(request.start);
  }
  connect(chooser_, &QDialog::finished, this, [this, chosen = request.chosen](int result) {
    const QStringList files = chooser_->selectedFiles();
    done_();
    if (result == QDialog::Accepted) chosen(files);
  });
  body().addWidget(chooser_, 1);
  chooser_->show();
  if (auto* const name = chooser_->findChild<QLineEdit*>("fileNameEdit")) name->setFocus();
}

}  // namespace packwatch::ground::ui
