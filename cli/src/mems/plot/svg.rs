//! The picture of a dot plot, whose size is bounded by that of the raster.
//!
//! Coordinates are pixels from the top left corner of the frame, with y running down.

use std::cmp::Reverse;

use sparsix::Strand;

use super::Plot;
use super::axis::Axis;
use super::raster::SIDE;
use super::xml::xml_text;
use crate::numbers::{counted, unit_for};

const FRAME: f64 = SIDE as f64;
const LEFT_MARGIN: f64 = 90.0;
const BOTTOM_MARGIN: f64 = 80.0;
const FONT_SIZE: f64 = 12.0;
/// On the wide side for a sans-serif font, since the viewer chooses it.
const CHARACTER_WIDTH: f64 = 0.65 * FONT_SIZE;
const TICK_LENGTH: f64 = 5.0;
/// Between a text and what it belongs to.
const GAP: f64 = 6.0;
const LONGEST_NAME: usize = 28;
const LONGEST_TITLE: usize = 60;
/// A pixel with this share of a long match is drawn bold, so that alignments stand out from scattered repeats.
const BOLD_SHARE: f32 = 0.2;

/// With their names and colours. Blue and vermilion stay apart in the common kinds of colour blindness.
const STRANDS: [(Strand, &str, &str); 2] =
    [(Strand::Forward, "forward", "#0072b2"), (Strand::Reverse, "reverse", "#d55e00")];

/// The way that an axis or a text runs.
#[derive(Clone, Copy, PartialEq)]
enum Direction {
    Right,
    Up,
}
use Direction::{Right, Up};

impl Plot {
    pub fn to_svg(&self) -> String {
        let (top, right) = (Names::of(&self.reference), Names::of(&self.queries));
        let width = LEFT_MARGIN + FRAME + right.margin();
        let height = top.margin() + FRAME + BOTTOM_MARGIN;

        let mut svg = Svg::default();
        svg.line(format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="{FONT_SIZE}">"#
        ));
        svg.line(r##"<rect width="100%" height="100%" fill="#fff"/>"##);
        svg.line(format!(r#"<g transform="translate({LEFT_MARGIN} {})">"#, top.margin()));
        svg.borders(&self.reference, Right);
        svg.borders(&self.queries, Up);
        svg.line(format!(r##"<rect width="{SIDE}" height="{SIDE}" fill="none" stroke="#000"/>"##));
        svg.matches(self);
        svg.ticks(&self.reference, Right);
        svg.ticks(&self.queries, Up);
        top.put(&mut svg, Right);
        right.put(&mut svg, Up);
        svg.text(FRAME / 2.0, FRAME + BOTTOM_MARGIN / 2.0, "middle", Right, &title_of(&self.reference));
        svg.text(FONT_SIZE + GAP - LEFT_MARGIN, FRAME / 2.0, "middle", Up, &title_of(&self.queries));
        svg.legend();
        svg.line("</g>\n</svg>");
        svg.0
    }
}

#[derive(Default)]
struct Svg(String);

impl Svg {
    fn line(&mut self, line: impl AsRef<str>) {
        self.0.extend([line.as_ref(), "\n"]);
    }

    /// `text` must be escaped.
    fn text(&mut self, x: f64, y: f64, anchor: &str, direction: Direction, text: &str) {
        let turn = if direction == Up { " rotate(-90)" } else { "" };
        let drop = FONT_SIZE / 3.0;
        self.line(format!(
            r#"<text transform="translate({x:.1} {y:.1}){turn}" y="{drop}" text-anchor="{anchor}">{text}</text>"#
        ));
    }

    fn matches(&mut self, plot: &Plot) {
        let mut bold = Svg::default();
        for (strand, name, colour) in STRANDS {
            let pixels = plot.raster.pixels(strand, plot.queries.length);
            let put_path = |out: &mut Svg, style: &str, selects: fn(f32) -> bool| {
                let data = runs_of(&pixels, selects);
                if !data.is_empty() {
                    out.line(format!(r#"<path class="{name}" stroke="{colour}" {style} d="{data}"/>"#));
                }
            };
            put_path(self, r#"stroke-opacity="0.6""#, |share| share > 0.0 && share < BOLD_SHARE);
            put_path(&mut bold, r#"stroke-width="2" stroke-linecap="round""#, |share| share >= BOLD_SHARE);
        }
        self.0 += &bold.0;
    }

    fn borders(&mut self, axis: &Axis, direction: Direction) {
        let mut borders: Vec<_> =
            axis.marks.iter().flat_map(|mark| [mark.start, mark.start + mark.length]).collect();
        borders.dedup();
        for border in borders.into_iter().filter(|&border| border != 0 && border != axis.length) {
            let pixel = pixel_of(axis, border);
            let data = match direction {
                Right => format!("M{pixel:.1} 0v{SIDE}"),
                Up => format!("M0 {:.1}h{SIDE}", FRAME - pixel),
            };
            self.line(format!(r##"<path class="border" stroke="#ddd" d="{data}"/>"##));
        }
    }

    fn ticks(&mut self, axis: &Axis, direction: Direction) {
        let (unit, size) = unit_for(axis.length).unwrap_or(("bp", 1.0));
        for position in (0..=axis.length).step_by(tick_step(axis.length)) {
            let label = if position == 0 { "0".into() } else { format!("{} {unit}", position as f64 / size) };
            let pixel = pixel_of(axis, position);
            if direction == Right {
                self.line(format!(r##"<path stroke="#000" d="M{pixel:.1} {SIDE}v{TICK_LENGTH}"/>"##));
                self.text(pixel, FRAME + TICK_LENGTH + FONT_SIZE, "middle", Right, &label);
            } else {
                self.line(format!(r##"<path stroke="#000" d="M0 {:.1}h-{TICK_LENGTH}"/>"##, FRAME - pixel));
                self.text(-TICK_LENGTH - GAP, FRAME - pixel, "end", Right, &label);
            }
        }
    }

    fn legend(&mut self) {
        const ENTRY_WIDTH: f64 = 100.0;
        const LINE_LENGTH: f64 = 20.0;
        let y = FRAME + BOTTOM_MARGIN - FONT_SIZE - GAP;
        let mut x = FRAME / 2.0 - ENTRY_WIDTH + FONT_SIZE;
        for (_, name, colour) in STRANDS {
            self.line(format!(r#"<path stroke="{colour}" stroke-width="3" d="M{x} {y}h{LINE_LENGTH}"/>"#));
            self.text(x + LINE_LENGTH + GAP, y, "start", Right, name);
            x += ENTRY_WIDTH;
        }
    }
}

fn pixel_of(axis: &Axis, position: usize) -> f64 {
    FRAME * position as f64 / axis.length.max(1) as f64
}

/// Path data with a horizontal line for each run of pixels that `selects` accepts.
fn runs_of(pixels: &[f32], selects: fn(f32) -> bool) -> String {
    let mut data = String::new();
    for (row, shares) in pixels.chunks(SIDE).enumerate() {
        let mut skipped = 0;
        let mut starts_row = true;
        for run in shares.chunk_by(|&one, &next| selects(one) == selects(next)) {
            if !selects(run[0]) {
                skipped = run.len();
            } else if starts_row {
                data += &format!("\nM{skipped} {}.5h{}", SIDE - 1 - row, run.len());
                starts_row = false;
            } else {
                data += &format!("m{skipped} 0h{}", run.len());
            }
        }
    }
    data
}

/// The least of 1, 2, 5, 10, 20... that cuts the axis into few enough parts.
fn tick_step(length: usize) -> usize {
    const MOST_PARTS: usize = 10;
    let mut steps =
        (0..usize::MAX.ilog10()).flat_map(|exponent| [1, 2, 5].map(|digit| digit * 10_usize.pow(exponent)));
    steps.find(|&step| length.div_ceil(step) <= MOST_PARTS).unwrap_or(length)
}

fn title_of(axis: &Axis) -> String {
    let (bases, records) = (counted(axis.length, "base"), counted(axis.record_count, "record"));
    format!("{} ({bases} in {records})", xml_text(&axis.title, LONGEST_TITLE))
}

/// The names on one axis. They lie along it if each fits beside its record, and across it otherwise.
#[derive(Default)]
struct Names<'a> {
    labels: Vec<Label<'a>>,
    widest: f64,
    lie_across: bool,
}

struct Label<'a> {
    name: &'a [u8],
    middle: f64,
    /// That of its record.
    extent: f64,
}

impl<'a> Names<'a> {
    fn of(axis: &'a Axis) -> Self {
        // Where names would overlap, the longer record keeps its own.
        let mut marks: Vec<_> = axis.marks.iter().collect();
        marks.sort_by_key(|mark| Reverse(mark.length));
        let mut names = Self::default();
        for mark in marks {
            let extent = pixel_of(axis, mark.length);
            let middle = pixel_of(axis, mark.start) + extent / 2.0;
            if names.labels.iter().any(|label| (label.middle - middle).abs() < FONT_SIZE + 1.0) {
                continue;
            }
            names.labels.push(Label { name: &mark.name, middle, extent });
            let width = CHARACTER_WIDTH * mark.name.len().min(LONGEST_NAME) as f64;
            names.widest = names.widest.max(width);
            names.lie_across |= width > extent;
        }
        names
    }

    /// The room that they need beside the frame, in whole pixels.
    fn margin(&self) -> f64 {
        3.0 * GAP + if self.lie_across { self.widest.floor() } else { FONT_SIZE }
    }

    fn put(&self, svg: &mut Svg, axis: Direction) {
        let across = if axis == Right { Up } else { Right };
        let (anchor, distance, direction) =
            if self.lie_across { ("start", GAP, across) } else { ("middle", GAP + FONT_SIZE / 2.0, axis) };
        for label in &self.labels {
            let fitting = if self.lie_across { 0 } else { (label.extent / CHARACTER_WIDTH) as usize };
            let text = xml_text(label.name, fitting.max(LONGEST_NAME));
            match axis {
                Right => svg.text(label.middle, -distance, anchor, direction, &text),
                Up => svg.text(FRAME + distance, FRAME - label.middle, anchor, direction, &text),
            }
        }
    }
}
