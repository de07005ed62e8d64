//! Tests an asymptotic bound by counting operations on ever larger inputs.
//!
//! A *sweep* doubles some of the parameters n, L and s, step by step. At each step the counted cost
//! is divided by the bound, and these ratios form a *series*. If the bound holds, the series stays
//! level: 3.1, 3.0, 3.2 passes, while 3.1, 4.4, 6.2 grows like a square root and fails. Its level
//! must also stay at the [recorded constant](super::constants).
//!
//! Each sweep and shape is judged alone, so a costly shape cannot hide the growth of a cheap one.
//! A search may change to another method from some size on, and the ratio then steps up once. To
//! tell such a step from growth, a series that rises is continued, and must level off.

use std::fmt;

use anyhow::{Context, Result, bail, ensure};
use stringology_core::Counted;

use super::constants::{MOST_RISE, Risen};
use super::options::Options;
use super::shapes::{Shape, counted};

/// The steepest trend accepted, as a power of the swept factor: twofold over a factor of 16.
/// That is half the slope of a square root, and leaves room for the jumps in cost that come from
/// whole numbers of rounds and pieces.
const MOST_EXPONENT: f64 = 0.25;

/// A series steeper than this is continued, since a power can start slowly.
const LEVEL_EXPONENT: f64 = 0.15;
/// A trend is fitted to this many points, each twice as large as the one before.
const WINDOW: usize = 5;
/// How many more points a series that rises may take to level off.
const MOST_EXTRA_POINTS: usize = 4;

pub(super) fn legend() -> String {
    format!(
        "≤ c, x^e: the cost was at most c times the bound. As the parameters grew x-fold, that\n\
         ratio grew like x^e in the worst series, over its last factor of {}. The limit is e = {}.\n\
         k continued: k series rose above e = {} at first, and were swept up to {} times as far.\n\
         The mean ratio of each series may also be at most {MOST_RISE} times its recorded constant.",
        1 << (WINDOW - 1),
        MOST_EXPONENT,
        LEVEL_EXPONENT,
        1 << MOST_EXTRA_POINTS,
    )
}

/// Values of the paper's parameters: the total length, the answer's length and the space.
#[derive(Clone, Copy, Debug)]
pub(super) struct Point {
    pub(super) n: usize,
    pub(super) l: usize,
    pub(super) s: usize,
}

impl Point {
    pub(super) fn log_n(self) -> f64 {
        (self.n as f64).log2()
    }

    pub(super) fn n_log_n(self) -> f64 {
        self.n as f64 * self.log_n()
    }

    /// n/L.
    pub(super) fn blocks(self) -> f64 {
        self.n as f64 / self.l as f64
    }
}

/// The point for each factor x.
pub(super) type Sweep = fn(usize) -> Point;

/// The sweeps for a bound without s: n grows alone, and then n and L grow together.
pub(super) const N_AND_L: &[Sweep] =
    &[|x| Point { n: x << 15, l: 256, s: 0 }, |x| Point { n: x << 14, l: 128 * x, s: 0 }];

/// An input whose longest common substring has `point.l` symbols.
pub(super) struct Instance {
    pub(super) point: Point,
    pub(super) a: Vec<Counted>,
    pub(super) b: Vec<Counted>,
}

/// The ratios along one sweep, for factors 1, 2, 4 and so on.
pub(super) struct Series {
    name: String,
    ratios: Vec<f64>,
    was_continued: bool,
}

impl Series {
    /// Takes `ratio` at the factors up to 16, or 64 with `--full`, and further while it rises.
    pub(super) fn measure(
        options: &Options,
        name: String,
        ratio: &dyn Fn(usize) -> Result<f64>,
    ) -> Result<Self> {
        let planned = options.depth(WINDOW, WINDOW + 2);
        let ratios = (0..planned).map(|step| ratio(1 << step)).collect::<Result<_>>()?;
        let mut series = Self { name, ratios, was_continued: false };
        while series.exponent() > LEVEL_EXPONENT
            && series.ratios.len() < planned + MOST_EXTRA_POINTS
        {
            series.ratios.push(ratio(1 << series.ratios.len())?);
            series.was_continued = true;
        }
        ensure!(series.ratios.iter().all(|&ratio| ratio > 0.0), "no cost counted: {series}");
        if options.verbose {
            eprintln!("  {series}");
        }
        Ok(series)
    }

    /// Fails unless the series has kept its recorded constant. That is the geometric mean of the
    /// first ratios only, so that it is the same with and without `--full`.
    pub(super) fn pinned(self, options: &Options) -> Result<Self> {
        let constant = self.ratios[..WINDOW].iter().product::<f64>().powf(1.0 / WINDOW as f64);
        options.constants.borrow_mut().hold(constant).with_context(|| self.to_string())?;
        Ok(self)
    }

    /// The least-squares slope of the last ratios against the factor, both on a log scale.
    fn exponent(&self) -> f64 {
        let last = &self.ratios[self.ratios.len() - WINDOW..];
        let steps = (0..WINDOW).map(|step| step as f64 - (WINDOW - 1) as f64 / 2.0);
        let rise: f64 = steps.clone().zip(last).map(|(x, ratio)| x * ratio.log2()).sum();
        rise / steps.map(|x| x * x).sum::<f64>()
    }
}

impl fmt::Display for Series {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "x^{:.2} on {}: {:.3?}", self.exponent(), self.name, self.ratios)
    }
}

/// A cost on an input, divided by its bound.
pub(super) type Ratio<'a> = &'a dyn Fn(&Instance) -> Result<f64>;

fn along(options: &Options, sweep: Sweep, shape: Shape, ratio: Ratio) -> Result<Series> {
    Series::measure(options, format!("{shape:?}, {}", describe(sweep)), &|factor| {
        let point = sweep(factor);
        let [a, b] = shape.pair(point.n, point.l, 1).map(|text| counted(&text));
        ratio(&Instance { point, a, b }).with_context(|| format!("{shape:?}, {point:?}"))
    })
}

fn describe(sweep: Sweep) -> String {
    let (first, second) = (sweep(1), sweep(2));
    let values = [("n", first.n, second.n), ("L", first.l, second.l), ("s", first.s, second.s)];
    let used = values.iter().filter(|(_, value, _)| *value > 0);
    let terms = used.map(|(name, value, next)| {
        format!("{name}={value}{}", if next > value { "x" } else { "" })
    });
    terms.collect::<Vec<_>>().join(" ")
}

/// The figure for `series`, or the steepest one as an error if it still rises.
pub(super) fn verdict(series: &[Series]) -> Result<String> {
    let steepest = series.iter().max_by(|x, y| x.exponent().total_cmp(&y.exponent()));
    let steepest = steepest.context("no series")?;
    ensure!(steepest.exponent() <= MOST_EXPONENT, "grows like {steepest}");
    let greatest = series.iter().flat_map(|each| &each.ratios).copied().fold(0.0, f64::max);
    let figure = format!("≤ {greatest:.2}, x^{:.2}", steepest.exponent());
    Ok(match series.iter().filter(|each| each.was_continued).count() {
        0 => figure,
        continued => format!("{figure}, {continued} continued"),
    })
}

/// Takes `ratio` along each sweep on each shape, and fails if it grows or has risen.
pub(super) fn bounded(options: &Options, sweeps: &[Sweep], ratio: Ratio) -> Result<String> {
    let mut series = Vec::new();
    for (sweep, shape) in sweeps.iter().flat_map(|&sweep| Shape::ALL.map(|shape| (sweep, shape))) {
        series.push(along(options, sweep, shape, ratio)?.pinned(options)?);
        // A series that grows is slow to sweep, so the first one ends the check.
        verdict(&series)?;
    }
    verdict(&series)
}

/// A control, for a cost that is known to break its bound: fails unless [`bounded`] would reject it.
pub(super) fn rejected(options: &Options, sweep: Sweep, ratio: Ratio) -> Result<String> {
    for shape in Shape::ALL {
        let series = along(options, sweep, shape, ratio)?;
        let figure = format!("rejected at x^{:.2} on {shape:?}", series.exponent());
        if verdict(&[series]).is_err() {
            return Ok(figure);
        }
    }
    bail!("the growth went unnoticed")
}

/// A control for the recorded constants. `ratio` is the cost of another check, inflated on purpose,
/// and this fails unless that check's constants reject it on every shape.
///
/// The other check is named by its row and description, and `sweep` must be its first sweep.
pub(super) fn risen(
    options: &Options,
    [row, description]: [&str; 2],
    sweep: Sweep,
    ratio: Ratio,
) -> Result<String> {
    options.constants.borrow_mut().begin(row, description, false);
    let mut least = f64::INFINITY;
    for shape in Shape::ALL {
        let Err(error) = along(options, sweep, shape, ratio)?.pinned(options) else {
            bail!("the factor went unnoticed on {shape:?}");
        };
        least = least.min(error.downcast::<Risen>()?.0);
    }
    Ok(format!("rejected on every shape, at {least:.2} times the constant or more"))
}

#[cfg(test)]
mod tests {
    use clap::{Args, Command, FromArgMatches};

    use super::*;

    fn passes(ratio: fn(f64) -> f64) -> bool {
        let defaults = Options::augment_args(Command::new("")).get_matches_from([""]);
        let options = Options::from_arg_matches(&defaults).unwrap();
        let series = Series::measure(&options, String::new(), &|x| Ok(ratio(x as f64)));
        verdict(&[series.unwrap()]).is_ok()
    }

    #[test]
    fn a_step_passes_and_a_cube_root_fails() {
        assert!(passes(|x| 1.0 / x));
        assert!(passes(|x| if x < 8.0 { 1.0 } else { 10.0 }));
        assert!(!passes(f64::cbrt));
        assert!(!passes(|x| if x < 8.0 { 1.0 } else { x.sqrt() }));
    }
}
