// Coordinates are pixels from the top left corner of the frame, with y running down.

#include "plot.hpp"

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <sstream>
#include <vector>

#include "xml.hpp"

namespace {

constexpr int side = Raster::side;
constexpr int left_margin = 90;
constexpr int bottom_margin = 80;
constexpr int font_size = 12;
/// On the wide side for a sans-serif font, since the viewer chooses it.
constexpr double character_width = 0.65 * font_size;
constexpr int tick_length = 5;
/// Between a text and what it belongs to.
constexpr int gap = 6;
constexpr std::size_t longest_name = 28;
constexpr std::size_t longest_title = 60;

struct StrandStyle {
    bool reverse;
    const char *name;
    const char *colour;
};

/// Blue and vermilion, which stay apart in the common kinds of colour blindness.
constexpr StrandStyle strands[] = {{false, "forward", "#0072b2"}, {true, "reverse", "#d55e00"}};

/// A pixel with this share of a long match is drawn bold, so that alignments stand out from scattered
/// repeats.
constexpr float bold_share = 0.2f;

using Svg = std::ostringstream;

double pixel_of(const Axis &axis, double position) {
    return side * position / static_cast<double>(std::max<std::size_t>(axis.length(), 1));
}

/// `text` must be escaped. The angle turns it about its anchor.
void put_text(Svg &svg, double x, double y, const char *anchor, int angle, const std::string &text) {
    svg << "<text transform=\"translate(" << x << ' ' << y << ')';
    if (angle != 0) svg << " rotate(" << angle << ')';
    svg << "\" y=\"" << font_size / 3 << "\" text-anchor=\"" << anchor << "\">" << text << "</text>\n";
}

/// Path data with a horizontal line for each run of pixels that `selects` accepts.
template <class Selects>
std::string runs_of(const std::vector<float> &pixels, Selects selects) {
    std::string data;
    for (int row = 0; row < side; ++row) {
        const auto first = pixels.begin() + row * side;
        const auto last = first + side;
        auto pen = first;
        for (auto start = std::find_if(first, last, selects); start != last;
             start = std::find_if(pen, last, selects)) {
            const bool starts_row = pen == first;
            data += (starts_row ? "\nM" : "m") + std::to_string(start - pen);
            data += starts_row ? " " + std::to_string(side - 1 - row) + ".5" : " 0";
            pen = std::find_if_not(start, last, selects);
            data += "h" + std::to_string(pen - start);
        }
    }
    return data;
}

void put_matches(Svg &svg, const Plot &plot) {
    Svg bold;
    for (const auto &[reverse, name, colour] : strands) {
        const std::vector<float> pixels = plot.raster.pixels(reverse, plot.queries.length());
        const auto put_path = [&, name = name, colour = colour](Svg &out, const char *style, auto selects) {
            const std::string data = runs_of(pixels, selects);
            if (data.empty()) return;
            out << "<path class=\"" << name << "\" stroke=\"" << colour << "\" " << style << " d=\"" << data
                << "\"/>\n";
        };
        put_path(svg, R"(stroke-opacity="0.6")", [](float share) { return share > 0 && share < bold_share; });
        put_path(bold, R"(stroke-width="2" stroke-linecap="round")",
                 [](float share) { return share >= bold_share; });
    }
    svg << bold.str();
}

void put_borders(Svg &svg, const Axis &axis, bool horizontal) {
    std::size_t drawn = 0;
    for (const Axis::Mark &mark : axis.marks()) {
        for (const std::size_t border : {mark.start, mark.start + mark.length}) {
            if (border == drawn || border == axis.length()) continue;
            drawn = border;
            const double pixel = pixel_of(axis, static_cast<double>(border));
            svg << "<path class=\"border\" stroke=\"#ddd\" d=\"M";
            if (horizontal) {
                svg << pixel << " 0v" << side << "\"/>\n";
            } else {
                svg << "0 " << side - pixel << 'h' << side << "\"/>\n";
            }
        }
    }
}

/// The least of 1, 2, 5, 10, 20... that cuts the axis into few enough parts.
std::size_t tick_step(std::size_t length) {
    constexpr std::size_t most_parts = 10;
    for (std::size_t power = 1;; power *= 10) {
        for (const std::size_t digit : {1, 2, 5}) {
            if (length <= digit * power * most_parts) return digit * power;
        }
    }
}

/// Such as "1.5 Mb", in the largest unit that the axis reaches.
std::string tick_label(std::size_t position, std::size_t length) {
    if (position == 0) return "0";
    constexpr std::pair<double, const char *> units[] = {
        {1e9, " Gb"}, {1e6, " Mb"}, {1e3, " kb"}, {1, " bp"}};
    const auto *unit = units;
    while (static_cast<double>(length) < unit->first) ++unit;
    Svg label;
    label << static_cast<double>(position) / unit->first << unit->second;
    return label.str();
}

void put_ticks(Svg &svg, const Axis &axis, bool horizontal) {
    for (std::size_t position = 0; position <= axis.length(); position += tick_step(axis.length())) {
        const double pixel = pixel_of(axis, static_cast<double>(position));
        const std::string label = tick_label(position, axis.length());
        svg << "<path stroke=\"#000\" d=\"M";
        if (horizontal) {
            svg << pixel << ' ' << side << 'v' << tick_length << "\"/>\n";
            put_text(svg, pixel, side + tick_length + font_size, "middle", 0, label);
        } else {
            svg << "0 " << side - pixel << "h-" << tick_length << "\"/>\n";
            put_text(svg, -tick_length - gap, side - pixel, "end", 0, label);
        }
    }
}

std::string title_of(const Axis &axis) {
    const auto count = [](std::size_t number, const std::string &noun) {
        std::string digits = std::to_string(number);
        for (std::size_t at = digits.size(); at > 3;) digits.insert(at -= 3, ",");
        return digits + " " + noun + (number == 1 ? "" : "s");
    };
    return xml_text(axis.title(), longest_title) + " (" + count(axis.length(), "base") + " in " +
           count(axis.record_count(), "record") + ")";
}

/// The names on one axis. They lie along it if each fits beside its record, and across it otherwise.
class Names {
public:
    explicit Names(const Axis &axis) {
        // Where names would overlap, the longer record keeps its own.
        std::vector<Axis::Mark> marks = axis.marks();
        std::stable_sort(marks.begin(), marks.end(), [](auto &a, auto &b) { return a.length > b.length; });
        for (const Axis::Mark &mark : marks) {
            const double extent = pixel_of(axis, static_cast<double>(mark.length));
            const double middle = pixel_of(axis, static_cast<double>(mark.start)) + extent / 2;
            const auto overlaps = [&](const Label &label) {
                return std::abs(label.middle - middle) < font_size + 1;
            };
            if (std::any_of(labels_.begin(), labels_.end(), overlaps)) continue;
            labels_.push_back({mark.name, middle, extent});
            const double width =
                character_width * static_cast<double>(std::min(mark.name.size(), longest_name));
            widest_ = std::max(widest_, width);
            across_ = across_ || width > extent;
        }
    }

    /// The room that they need beside the frame.
    int margin() const { return 3 * gap + (across_ ? static_cast<int>(widest_) : font_size); }

    void put(Svg &svg, bool horizontal) const {
        const char *anchor = across_ ? "start" : "middle";
        const double distance = gap + (across_ ? 0 : font_size / 2);
        for (const auto &[name, middle, extent] : labels_) {
            const auto fitting = static_cast<std::size_t>(across_ ? 0 : extent / character_width);
            const std::string text = xml_text(name, std::max(longest_name, fitting));
            if (horizontal) {
                put_text(svg, middle, -distance, anchor, across_ ? -90 : 0, text);
            } else {
                put_text(svg, side + distance, side - middle, anchor, across_ ? 0 : -90, text);
            }
        }
    }

private:
    struct Label {
        std::string name;
        double middle;
        double extent;  // That of its record.
    };

    std::vector<Label> labels_;
    double widest_ = 0;
    bool across_ = false;
};

void put_legend(Svg &svg) {
    constexpr int entry_width = 100;
    constexpr int line_length = 20;
    const int y = side + bottom_margin - font_size - gap;
    int x = side / 2 - entry_width + font_size;
    for (const StrandStyle &strand : strands) {
        svg << "<path stroke=\"" << strand.colour << "\" stroke-width=\"3\" d=\"M" << x << ' ' << y << 'h'
            << line_length << "\"/>\n";
        put_text(svg, x + line_length + gap, y, "start", 0, strand.name);
        x += entry_width;
    }
}

}  // namespace

std::string to_svg(const Plot &plot) {
    const Names top(plot.reference);
    const Names right(plot.queries);
    const int width = left_margin + side + right.margin();
    const int height = top.margin() + side + bottom_margin;

    Svg svg;
    svg << std::fixed << std::setprecision(1);
    svg << R"(<svg xmlns="http://www.w3.org/2000/svg" width=")" << width << "\" height=\"" << height
        << "\" viewBox=\"0 0 " << width << ' ' << height << R"(" font-family="sans-serif" font-size=")"
        << font_size << "\">\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n"
        << "<g transform=\"translate(" << left_margin << ' ' << top.margin() << ")\">\n";
    put_borders(svg, plot.reference, true);
    put_borders(svg, plot.queries, false);
    svg << "<rect width=\"" << side << "\" height=\"" << side << "\" fill=\"none\" stroke=\"#000\"/>\n";
    put_matches(svg, plot);
    put_ticks(svg, plot.reference, true);
    put_ticks(svg, plot.queries, false);
    top.put(svg, true);
    right.put(svg, false);
    put_text(svg, side / 2, side + bottom_margin / 2, "middle", 0, title_of(plot.reference));
    put_text(svg, font_size + gap - left_margin, side / 2, "middle", -90, title_of(plot.queries));
    put_legend(svg);
    svg << "</g>\n</svg>\n";
    return svg.str();
}
