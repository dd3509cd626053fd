#pragma once

#include <functional>
#include <string>
#include <vector>

class QPainter;
class QRectF;

namespace packwatch::pdf {

using Texts = std::vector<std::string>;

/// A4 pages of plain text, tables and pictures. Nothing in a text is ever taken for markup, and
/// nothing is cut off: what does not fit wraps, or goes on to the next page. Sizes are in pixels
/// of 1/96 inch.
class Document {
 public:
  using Paint = std::function<void(QPainter&, const QRectF&)>;
  enum class Style {
    title,
    heading,
    body,
    strong,
    small,
    column_heads,
    cells,
    alarming_cells,
    fields
  };

  /// `footer` stands on every page, beside the page's number.
  Document(std::string title, std::string footer);

  void text(Style style, const std::string& words);
  /// Begins a table. `widths` are in proportion; `heads`, if any, are repeated on each page.
  void table(std::vector<double> widths, const Texts& heads = {});
  void row(const Texts& cells, Style style = Style::cells);
  /// A name and its value, as a row of a form.
  void field(const std::string& name, const std::string& value);
  /// `paint` is called by bytes().
  void picture(double height, Paint paint);
  /// An empty line to sign on, above each caption.
  void signatures(const Texts& captions);
  void new_page();

  std::string bytes(double scale = 1) const;
  /// The same, made as much smaller as it takes.
  std::string bytes_on_one_page() const;

 private:
  struct Block {
    Style style = Style::body;
    Texts cells;
    std::vector<double> widths;
    double height = 0;  ///< Of a picture.
    Paint paint;
    bool starts_page = false;
  };
  class Pages;

  std::string title_;
  std::string footer_;
  std::vector<double> widths_;
  std::vector<Block> blocks_;
};

}  // namespace packwatch::pdf
