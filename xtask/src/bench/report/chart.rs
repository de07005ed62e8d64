//! Log-log line charts of seconds, as SVG.

use std::fmt::{self, Display, Formatter};
use std::ops::{Range, RangeInclusive};

const WIDTH: f64 = 860.0;
const HEIGHT: f64 = 440.0;
/// The plotting area. Time grows upwards.
const ACROSS: Range<f64> = 70.0..WIDTH - 20.0;
const UPWARDS: Range<f64> = HEIGHT - 90.0..70.0;
const PANEL_GAP: f64 = 24.0;
const INK: &str = "#24292f";
/// From Okabe and Ito's palette, which colour-blind readers can tell apart.
const COLOURS: [&str; 5] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00"];

/// Panels side by side, with the same axes and curve labels. No text is escaped.
pub(super) struct Chart {
    pub(super) title: &'static str,
    pub(super) x_title: &'static str,
    pub(super) x_ticks: Vec<(u64, String)>,
    /// The seconds and the label of a dashed line.
    pub(super) baseline: Option<(f64, String)>,
    pub(super) panels: Vec<Panel>,
}

pub(super) struct Panel {
    pub(super) title: String,
    pub(super) curves: Vec<Curve>,
}

pub(super) struct Curve {
    pub(super) label: String,
    pub(super) points: Vec<(u64, f64)>,
}

/// Maps values to pixels, logarithmically.
struct Axis {
    values: Range<f64>,
    pixels: Range<f64>,
}

impl Axis {
    fn at(&self, value: f64) -> f64 {
        let share = (value / self.values.start).ln() / (self.values.end / self.values.start).ln();
        (self.pixels.start + share * (self.pixels.end - self.pixels.start)).round()
    }
}

fn text(f: &mut Formatter, (x, y): (f64, f64), anchor: &str, content: &str) -> fmt::Result {
    writeln!(f, r#"<text x="{x}" y="{y}" text-anchor="{anchor}">{content}</text>"#)
}

fn line(f: &mut Formatter, points: &[(f64, f64)], colour: &str, style: &str) -> fmt::Result {
    let points: Vec<_> = points.iter().map(|(x, y)| format!("{x},{y}")).collect();
    writeln!(
        f,
        r#"<polyline points="{}" fill="none" stroke="{colour}" {style}/>"#,
        points.join(" ")
    )
}

fn curve(f: &mut Formatter, points: &[(f64, f64)], colour: &str) -> fmt::Result {
    line(f, points, colour, r#"stroke-width="2""#)?;
    let dot =
        |(x, y): &(f64, f64)| writeln!(f, r#"<circle cx="{x}" cy="{y}" r="3" fill="{colour}"/>"#);
    points.iter().try_for_each(dot)
}

impl Chart {
    /// The powers of ten that enclose every time.
    fn decades(&self) -> RangeInclusive<i32> {
        let points =
            self.panels.iter().flat_map(|panel| &panel.curves).flat_map(|curve| &curve.points);
        let powers = points
            .map(|point| point.1)
            .chain(self.baseline.as_ref().map(|level| level.0))
            .map(f64::log10);
        let (low, high) =
            powers.fold((-2.0, 0.0), |(low, high), power| (power.min(low), power.max(high)));
        low.floor() as i32..=high.ceil() as i32
    }

    fn panel(&self, f: &mut Formatter, panel: &Panel, pixels: Range<f64>, y: &Axis) -> fmt::Result {
        let ticks = || self.x_ticks.iter().map(|tick| tick.0);
        let (low, high) = (ticks().min().unwrap_or(1) as f64, ticks().max().unwrap_or(1) as f64);
        let (left, right) = (pixels.start, pixels.end);
        let x = Axis { values: low / 2.0..high * 2.0, pixels };
        let level = |seconds| [(left, y.at(seconds)), (right, y.at(seconds))];

        text(f, (left.midpoint(right), UPWARDS.end - 10.0), "middle", &panel.title)?;
        text(f, (left.midpoint(right), UPWARDS.start + 42.0), "middle", self.x_title)?;
        for power in self.decades() {
            line(f, &level(10f64.powi(power)), "#d8dee4", "")?;
        }
        for (value, label) in &self.x_ticks {
            let at = x.at(*value as f64);
            line(f, &[(at, UPWARDS.start), (at, UPWARDS.end)], "#d8dee4", "")?;
            text(f, (at, UPWARDS.start + 20.0), "middle", label)?;
        }
        if let Some((seconds, ref label)) = self.baseline {
            line(f, &level(seconds), INK, r#"stroke-dasharray="6 4""#)?;
            text(f, (right, y.at(seconds) - 7.0), "end", label)?;
        }
        for (Curve { points, .. }, colour) in panel.curves.iter().zip(COLOURS) {
            let points: Vec<_> =
                points.iter().map(|point| (x.at(point.0 as f64), y.at(point.1))).collect();
            curve(f, &points, colour)?;
        }
        Ok(())
    }

    fn legend(&self, f: &mut Formatter) -> fmt::Result {
        let curves = self.panels.first().map_or(&[][..], |panel| &panel.curves);
        for (index, (Curve { label, .. }, colour)) in curves.iter().zip(COLOURS).enumerate() {
            let x = ACROSS.start + (ACROSS.end - ACROSS.start) * index as f64 / curves.len() as f64;
            curve(f, &[(x, HEIGHT - 22.0), (x + 18.0, HEIGHT - 22.0)], colour)?;
            text(f, (x + 27.0, HEIGHT - 17.0), "start", label)?;
        }
        Ok(())
    }
}

impl Display for Chart {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let title = self.title;
        write!(f, r#"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{HEIGHT}" "#)?;
        writeln!(
            f,
            r#"viewBox="0 0 {WIDTH} {HEIGHT}" font-family="sans-serif" font-size="13" fill="{INK}">"#
        )?;
        // Its own background keeps the chart legible on dark pages.
        writeln!(
            f,
            r#"<title>{title}</title><rect width="100%" height="100%" rx="8" fill="white"/>"#
        )?;
        writeln!(f, r#"<text x="20" y="30" font-size="16" font-weight="bold">{title}</text>"#)?;

        let decades = self.decades();
        let y = Axis {
            values: 10f64.powi(*decades.start())..10f64.powi(*decades.end()),
            pixels: UPWARDS,
        };
        for power in decades {
            let (number, unit) = if power < 0 { (power + 3, "ms") } else { (power, "s") };
            let label = format!("{} {unit}", 10f64.powi(number));
            text(f, (ACROSS.start - 8.0, y.at(10f64.powi(power)) + 4.0), "end", &label)?;
        }
        let stride = (ACROSS.end - ACROSS.start + PANEL_GAP) / self.panels.len() as f64;
        for (index, panel) in self.panels.iter().enumerate() {
            let left = ACROSS.start + stride * index as f64;
            self.panel(f, panel, left..left + stride - PANEL_GAP, &y)?;
        }
        self.legend(f)?;
        writeln!(f, "</svg>")
    }
}
