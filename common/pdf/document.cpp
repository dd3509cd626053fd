#include "common/pdf/document.h"

#include <QBuffer>
#include <QPainter>
#include <QPdfWriter>
#include <QTextLayout>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "common/pdf/headless_gui.h"

namespace packwatch::pdf {
namespace {

using Style = Document::Style;

constexpr QRectF text_area{48, 44, 698, 1016};
constexpr QRgb soft_ink = 0x4a525c;

struct Look {
  int pixels = 11;
  QFont::Weight weight = QFont::Normal;
  double above = 3;
  double below = 3;
  QRgb ink = 0;
  bool ruled = false;
  double keeps_with = 0;  ///< So much of what follows must fit on the same page.

  double line_height() const { return pixels * 1.35; }
};

Look look_of(Style style) {
  switch (style) {
    case Style::title: return {22, QFont::Bold, 0, 4};
    case Style::heading: return {14, QFont::DemiBold, 14, 4, 0, false, 50};
    case Style::body: return {};
    case Style::strong: return {12, QFont::Bold, 4, 4};
    case Style::small: return {9, QFont::Normal, 3, 3, soft_ink};
    case Style::column_heads: return {9, QFont::DemiBold, 4, 2, soft_ink, true, 20};
    case Style::alarming_cells: return {10, QFont::DemiBold, 3, 3, 0xb3000c, true};
    default: return {10, QFont::Normal, 3, 3, 0, true};
  }
}

QFont font_of(const Look& look) {
  QFont font{QStringList{"Inter", "DejaVu Sans"}};
  font.setPixelSize(look.pixels);
  font.setWeight(look.weight);
  // Shaping swaps signs beside digits for variants that a search of the PDF would not find.
  font.setStyleStrategy(QFont::PreferNoShaping);
  font.setHintingPreference(QFont::PreferNoHinting);
  return font;
}

QStringList wrapped(const std::string& words, const QFont& font, double width) {
  QStringList lines;
  for (const QString& paragraph : QString::fromStdString(words).split('\n')) {
    QTextLayout layout{paragraph.simplified(), font};
    QTextOption option;
    option.setWrapMode(QTextOption::WrapAtWordBoundaryOrAnywhere);
    layout.setTextOption(option);
    layout.beginLayout();
    for (QTextLine line = layout.createLine(); line.isValid(); line = layout.createLine()) {
      line.setLineWidth(width);
      lines << layout.text().mid(line.textStart(), line.textLength());
    }
    layout.endLayout();
  }
  return lines;
}

}  // namespace

/// Lays the blocks out, as the strokes that each page takes.
class Document::Pages {
 public:
  using Stroke = std::function<void(QPainter&)>;

  Pages(const std::vector<Block>& blocks, double scale) : size_(text_area.size() / scale) {
    for (std::size_t i = 0; i < blocks.size(); ++i) {
      const Block& block = blocks[i];
      if (block.style == Style::column_heads || !look_of(block.style).ruled) heads_ = nullptr;
      if (block.starts_page && y_ > 0) turn();
      if (block.paint) place_picture(block);
      if (!block.cells.empty()) place_text(block, i + 1 < blocks.size() ? blocks[i + 1].height : 0);
      if (block.style == Style::column_heads) heads_ = &block;
    }
  }

  const std::vector<std::vector<Stroke>>& all() const { return pages_; }

 private:
  void turn() {
    pages_.emplace_back();
    y_ = 0;
  }

  void place_picture(const Block& block) {
    if (y_ > 0 && y_ + block.height > size_.height()) turn();
    pages_.back().emplace_back([&block, area = QRectF{0, y_, size_.width(), block.height}](
                                   QPainter& painter) { block.paint(painter, area); });
    y_ += block.height;
  }

  struct Column {
    double x;
    QStringList lines;
  };

  std::vector<Column> columns_of(const Block& block) const {
    const double unit = size_.width() / std::reduce(block.widths.begin(), block.widths.end());
    std::vector<Column> columns;
    double x = 0;
    for (std::size_t i = 0; i < block.cells.size(); ++i) {
      const double width = block.widths.at(i) * unit;
      columns.push_back({x, wrapped(block.cells[i], font_of(look_of(block.style)), width - 8)});
      x += width;
    }
    return columns;
  }

  void place_text(const Block& block, double picture_after) {
    const Look look = look_of(block.style);
    const std::vector<Column> columns = columns_of(block);
    qsizetype count = 1;
    for (const Column& column : columns) count = std::max(count, column.lines.size());
    const auto carry_over = [&] {
      turn();
      if (heads_) place_lines(heads_->style, columns_of(*heads_), 0, 0);
    };

    // A short text stays in one piece. A long one is broken between its lines.
    const double whole = look.above + look.line_height() * static_cast<double>(count) + look.below;
    const double follows = look.keeps_with > 0 ? std::max(look.keeps_with, picture_after) : 0;
    if (y_ > 0 && y_ + std::min(whole, 200.0) + follows > size_.height()) carry_over();
    for (qsizetype first = 0; first < count;) {
      if (first > 0) carry_over();
      const auto room =
          static_cast<qsizetype>((size_.height() - y_ - look.above) / look.line_height());
      const qsizetype lines = std::clamp<qsizetype>(room, 1, count - first);
      place_lines(block.style, columns, first, lines);
      first += lines;
    }
  }

  /// A `count` of 0 takes them all.
  void place_lines(Style style, std::vector<Column> columns, qsizetype first, qsizetype count) {
    const Look look = look_of(style);
    qsizetype most = 1;
    for (Column& column : columns) {
      column.lines = column.lines.mid(first, count > 0 ? count : -1);
      most = std::max(most, column.lines.size());
    }
    const double top = y_ > 0 ? y_ + look.above : 0;
    y_ = top + look.line_height() * static_cast<double>(most) + look.below;
    pages_.back().emplace_back(
        [style, columns, top, rule = QLineF{0, y_, size_.width(), y_}](QPainter& painter) {
          const Look own = look_of(style);
          painter.setFont(font_of(own));
          for (const Column& column : columns) {
            painter.setPen(QColor{style == Style::fields && column.x == 0 ? soft_ink : own.ink});
            double baseline = top + own.pixels;
            for (const QString& line : column.lines) {
              painter.drawText(QPointF{column.x, baseline}, line);
              baseline += own.line_height();
            }
          }
          painter.setPen(QPen{QColor{0xc3cad3}, 0.6});
          if (own.ruled) painter.drawLine(rule);
        });
  }

  QSizeF size_;
  double y_ = 0;
  const Block* heads_ = nullptr;
  std::vector<std::vector<Stroke>> pages_{1};
};

Document::Document(std::string title, std::string footer)
    : title_(std::move(title)), footer_(std::move(footer)) {
  start_headless_gui();
}

void Document::text(Style style, const std::string& words) {
  blocks_.push_back({style, {words}, {1}});
}

void Document::table(std::vector<double> widths, const Texts& heads) {
  widths_ = std::move(widths);
  if (!heads.empty()) row(heads, Style::column_heads);
}

void Document::row(const Texts& cells, Style style) { blocks_.push_back({style, cells, widths_}); }

void Document::field(const std::string& name, const std::string& value) {
  blocks_.push_back({Style::fields, {name, value}, {1, 2.4}});
}

void Document::picture(double height, Paint paint) {
  blocks_.push_back({.height = height, .paint = std::move(paint)});
}

void Document::signatures(const Texts& captions) {
  picture(64, [captions](QPainter& painter, const QRectF& area) {
    painter.setFont(font_of(look_of(Style::small)));
    painter.setPen(QPen{QColor{soft_ink}, 0.8});
    QRectF place{area.left(), area.bottom() - 16,
                 area.width() / static_cast<double>(captions.size()), 16};
    for (const std::string& caption : captions) {
      painter.drawLine(QLineF{place.left(), place.top(), place.right() - 24, place.top()});
      painter.drawText(place, Qt::AlignVCenter, QString::fromStdString(caption));
      place.translate(place.width(), 0);
    }
  });
}

void Document::new_page() { blocks_.push_back({.starts_page = true}); }

std::string Document::bytes_on_one_page() const {
  constexpr double smallest = 0.05;
  double scale = 1;
  while (scale > smallest && Pages{blocks_, scale}.all().size() > 1) scale *= 0.95;
  return bytes(scale);
}

std::string Document::bytes(double scale) const {
  const Pages pages{blocks_, scale};
  QBuffer buffer;
  buffer.open(QIODevice::WriteOnly);
  QPdfWriter writer{&buffer};
  writer.setTitle(QString::fromStdString(title_));
  writer.setCreator("Packwatch");
  writer.setResolution(96);
  writer.setPageLayout({QPageSize{QPageSize::A4}, QPageLayout::Portrait, {}});
  QPainter painter{&writer};
  painter.setRenderHint(QPainter::LosslessImageRendering);

  int number = 0;
  for (const auto& page : pages.all()) {
    if (number++ > 0) writer.newPage();
    for (const Pages::Stroke& stroke : page) {
      painter.save();
      painter.translate(text_area.topLeft());
      painter.scale(scale, scale);
      stroke(painter);
      painter.restore();
    }
    const QRectF foot{text_area.left(), text_area.bottom() + 14, text_area.width(), 16};
    painter.setFont(font_of(look_of(Style::small)));
    painter.setPen(QColor{soft_ink});
    painter.drawText(foot, Qt::AlignLeft,
                     painter.fontMetrics().elidedText(QString::fromStdString(footer_).simplified(),
                                                      Qt::ElideMiddle, 600));
    painter.drawText(foot, Qt::AlignRight,
                     QString("Page %1 of %2").arg(number).arg(pages.all().size()));
  }
  painter.end();
  return buffer.data().toStdString();
}

}  // namespace packwatch::pdf
