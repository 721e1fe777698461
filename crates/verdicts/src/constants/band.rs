//! The band that holds a staircase: two parallel lines, or two multiples of the
//! law.

use elect_maths::{log10, powf};
use elect_messages::number;

use super::line::{Mean, Teeth};
use crate::formula::Formula;

/// A band reaches this many standard errors past every mean, so that it holds
/// the true mean at its edge but for one time in 700.
const STANDARD_ERRORS: f64 = 3.0;

/// A printed number has this many significant digits.
const DIGITS: f64 = 4.0;

/// All its numbers are as they are printed, so that it holds as it is cited.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Band {
    /// slope·g + c, with c from `low` to `high`.
    Added {
        /// The same for both edges.
        slope: f64,
        /// The least c.
        low: f64,
        /// The greatest.
        high: f64,
    },
    /// c·g, with c from `low` to `high`.
    Multiplied {
        /// The least c.
        low: f64,
        /// The greatest.
        high: f64,
    },
}

impl Band {
    /// The narrowest band of the shape of `teeth` that holds all `means`.
    pub(super) fn around(means: &[Mean], slope: f64, teeth: Teeth) -> Self {
        let is_multiplied =
            teeth == Teeth::Proportional && slope > 0.0 && means.iter().all(|mean| mean.g > 0.0);
        let slope = number(slope).parse().unwrap_or(slope);
        let (mut low, mut high) = (f64::INFINITY, f64::NEG_INFINITY);
        for mean in means {
            let reach = STANDARD_ERRORS * mean.error;
            for y in [mean.y - reach, mean.y + reach] {
                let c = if is_multiplied {
                    y / mean.g
                } else {
                    y - slope * mean.g
                };
                (low, high) = (low.min(c), high.max(c));
            }
        }
        let (low, high) = rounded_outwards(low, high);
        if is_multiplied {
            Self::Multiplied { low, high }
        } else {
            Self::Added { slope, low, high }
        }
    }

    /// Its two edges where the law has the value `g`.
    pub fn at(self, g: f64) -> (f64, f64) {
        match self {
            Self::Added { slope, low, high } => (slope * g + low, slope * g + high),
            Self::Multiplied { low, high } => (low * g, high * g),
        }
    }

    /// In symbols, for this `law`.
    pub fn text(self, law: &Formula) -> String {
        let (Self::Added { low, high, .. } | Self::Multiplied { low, high }) = self;
        let range = format!("{} to {}", number(low), number(high));
        match self {
            _ if law.is_constant() => range,
            Self::Added { slope, .. } => {
                format!("{} · {} + ({range})", number(slope), law.as_factor())
            }
            Self::Multiplied { .. } => format!("({range}) · {}", law.as_factor()),
        }
    }
}

/// To the last digit that is printed of the larger.
fn rounded_outwards(low: f64, high: f64) -> (f64, f64) {
    let size = low.abs().max(high.abs()).max(f64::MIN_POSITIVE);
    let unit = powf(10.0, log10(size).floor() + 1.0 - DIGITS);
    // Adding 0 turns −0 into 0.
    (
        (low / unit).floor() * unit + 0.0,
        (high / unit).ceil() * unit + 0.0,
    )
}
