//! The constants that an O(·) hides: metric = a + b·law on one series.
//!
//! `line` estimates a and b, with intervals. Where the means depart from that
//! line by more than sampling explains, as a staircase does, `band` encloses
//! them. None of this decides whether the law is right.

mod band;
mod line;
#[cfg(test)]
mod tests;

use elect_maths::log2;
use elect_maths::statistics::Z_95;
use elect_messages::{counted, number, plus_minus};

use crate::data::{Level, Series, levels_sharing};
use crate::finding::{Finding, Verdict};
use crate::formula::Formula;
pub use band::Band;
pub use line::Constant;
use line::{Line, Mean};

/// One more than a line has constants.
const LEAST_LEVELS: usize = 3;

/// A mean is outside a band if it lies this many standard errors past it. One
/// on the very edge does so once in 30,000 times.
const Z_OUTSIDE: f64 = 4.0;

/// A mean tests a band only if those errors are less than the band's width, or
/// than this share of the mean.
const LOOSEST_TEST: f64 = 0.05;

/// What a series says of the constants of a law.
#[derive(Clone, Debug)]
pub struct LawConstants {
    /// The intercept.
    pub a: Constant,
    /// The slope. It is 0 if the law is a constant.
    pub b: Constant,
    /// `None` if sampling error explains the scatter about the line.
    pub band: Option<Band>,
    /// Whether some levels share coins. There is then always a band.
    shares_coins: bool,
    law: Formula,
    metric: Formula,
    /// The least and the greatest value of the law in the series.
    range: (f64, f64),
    /// Whether the law is in n, and log n is a power of two at every size.
    pub is_on_one_edge: bool,
}

impl LawConstants {
    /// The constants on `series`, whose levels are in the order of `law`.
    /// `None` if they are too few, or one has no positive mean.
    pub fn of(series: &Series<'_>, metric: &Formula, law: &Formula) -> Option<Self> {
        let levels = series.levels.iter();
        let mut means: Vec<Mean> = levels
            .map(|level| mean(level, metric, law))
            .collect::<Option<_>>()?;
        if means.len() < LEAST_LEVELS {
            return None;
        }
        for (mean, sharing) in means.iter_mut().zip(levels_sharing(series)) {
            mean.sharing = sharing;
        }
        let Line { a, b, teeth } = Line::through(&means);
        if !(a.margin + b.margin).is_finite() {
            return None;
        }
        let is_power_of_two = |log2_n: f64| log2(log2_n).fract() == 0.0;
        Some(Self {
            a,
            b,
            band: teeth.map(|teeth| Band::around(&means, b.value, teeth)),
            shares_coins: means.iter().any(Mean::shares_coins),
            law: law.clone(),
            metric: metric.clone(),
            range: (means[0].g, means[means.len() - 1].g),
            is_on_one_edge: law.columns() == ["n"]
                && series
                    .points()
                    .all(|point| point.log2_size("n").is_some_and(is_power_of_two)),
        })
    }

    /// The line, with the 95% intervals of its constants.
    pub fn line_text(&self) -> String {
        let a = plus_minus(self.a.value, self.a.margin);
        if self.law.is_constant() {
            return a;
        }
        let b = plus_minus(self.b.value, self.b.margin);
        format!("({a}) + ({b}) · {}", self.law.as_factor())
    }

    /// The line, and for which sizes it and any band are known to hold.
    pub fn text(&self) -> String {
        let mut text = self.line_text();
        if let Some(band) = self.band {
            let band = band.text(&self.law);
            let leave = if self.shares_coins {
                ""
            } else {
                "leave that line, but "
            };
            text += &format!("; the means {leave}keep within {band} at these sizes");
        }
        if self.is_on_one_edge {
            text += "; log n is a power of two at every size here, and others may cost more";
        }
        text
    }

    /// Whether the means of `others`, which had no part in the fit, lie in the
    /// band. Without a band they are held against the line and its intervals.
    pub fn hold_at(&self, others: &Series<'_>) -> Finding {
        let (mut tested, mut too_loose) = (0, None);
        for level in &others.levels {
            let Some(g) = level.first().finite_value(&self.law) else {
                continue;
            };
            if !(self.range.0..=self.range.1).contains(&g) {
                continue;
            }
            let name = level.first().name();
            let Some(reading) = level.reading(&self.metric, Z_OUTSIDE) else {
                return Finding::inconclusive(format!("{} has no value at {name}", self.metric));
            };
            let (low, high) = self.edges_at(g);
            let is_above = reading.low > high && !reading.may_be_less();
            let is_below = reading.high < low && !reading.may_be_more();
            if is_above || is_below {
                return Finding {
                    verdict: Verdict::Contradicted,
                    measured: String::new(),
                    reason: format!(
                        "{} lies outside {} to {} at {name}",
                        number(reading.value),
                        number(low),
                        number(high)
                    ),
                };
            }
            if let Some(why) = reading.why_it_is_open() {
                return Finding::inconclusive(why);
            }
            if reading.high - reading.value > (high - low).max(LOOSEST_TEST * reading.value) {
                too_loose = Some(name);
            }
            tested += 1;
        }
        if let Some(name) = too_loose {
            return Finding::inconclusive(format!(
                "the mean at {name} is too uncertain to test the constants; run more trials"
            ));
        }
        if tested == 0 {
            return Finding::inconclusive("`holds_at` selects no other size within this series");
        }
        Finding {
            verdict: Verdict::Consistent,
            measured: String::new(),
            reason: format!(
                "this also holds at {} that the fit did not see",
                counted(tested, "size")
            ),
        }
    }

    fn edges_at(&self, g: f64) -> (f64, f64) {
        if let Some(band) = self.band {
            return band.at(g);
        }
        let on_line = self.a.value + self.b.value * g;
        let margin = self.a.margin + self.b.margin * g.abs();
        (on_line - margin, on_line + margin)
    }
}

fn mean(level: &Level<'_>, metric: &Formula, law: &Formula) -> Option<Mean> {
    // From the 95% interval, so that few trials count as they should.
    let reading = level.reading(metric, Z_95)?;
    let reach = (reading.high - reading.value).max(reading.value - reading.low);
    let g = level.first().finite_value(law)?;
    (reading.value > 0.0 && reach.is_finite()).then(|| Mean::new(g, reading.value, reach / Z_95))
}
