//! Cuts the numbers into the bars of a histogram.
//!
//! Stored bins widen with their values, so drawn as they are they would make a
//! comb. Each lies between two multiples of its width, which is a power of two.
//! The bars here are all alike, and none of their edges cuts a stored bin, so
//! every count is exact.

use elect_maths::{exp2, log2};
use elect_messages::{count, number};
use elect_verdicts::Bin;

/// In a narrow column, each of so many bars is about a millimetre wide.
const MOST_BARS: f64 = 64.0;

/// Up to here a float holds every whole number.
const EXACT_BELOW: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;

/// No time has more bits. It ends the search even if a stored bin is damaged.
const WIDEST: f64 = u128::MAX as f64;

/// No bar is narrower than about 2 to minus this of the greatest value. The
/// stored bins there are no finer.
const FINEST_BITS: f64 = 8.0;

/// Bar k holds the values from its own edge up to, but without, that of k + 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Bars {
    /// The edges are the multiples of this.
    Even(f64),
    /// The same, for values that need not be whole.
    Continuous(f64),
    /// The edges are the powers of 2 to this.
    Doublings(f64),
}

impl Bars {
    /// Bars of one width for `bins`, of which there is at least one.
    pub fn even(bins: &[Bin]) -> Self {
        let is_whole = |bin: &Bin| bin.low.fract() == 0.0 && bin.high.fract() == 0.0;
        if !bins.iter().all(is_whole) {
            return Self::continuous(bins);
        }
        let mut width = 1.0;
        while width < WIDEST && !Self::Even(width).suit(bins) {
            width *= 2.0;
        }
        // If only every third value occurs, bars of four would hold one or two
        // of them by turns.
        let step = common_step(bins);
        let in_steps = Self::Even((width / step).ceil() * step);
        if step < width && in_steps.suit(bins) {
            in_steps
        } else {
            Self::Even(width)
        }
    }

    fn continuous(bins: &[Bin]) -> Self {
        let (_, greatest) = ends(bins);
        let mut width = exp2(log2(greatest).floor() - FINEST_BITS).max(f64::MIN_POSITIVE);
        while width.is_finite() && !Self::Continuous(width).suit(bins) {
            width *= 2.0;
        }
        Self::Continuous(width)
    }

    /// Bars of one width on a log axis, for `bins` of positive values.
    pub fn geometric(bins: &[Bin]) -> Self {
        let mut doublings = 1.0;
        while exp2(doublings) < WIDEST && !Self::Doublings(doublings).suit(bins) {
            doublings += 1.0;
        }
        Self::Doublings(doublings)
    }

    fn suit(self, bins: &[Bin]) -> bool {
        let (least, greatest) = ends(bins);
        // Past 2^53, narrow bars would have numbers that a float cannot count.
        self.index(greatest) < EXACT_BELOW / 2.0
            && self.index(greatest) - self.index(least) < MOST_BARS
            && bins
                .iter()
                .all(|bin| self.index(bin.low) == self.index(bin.high))
    }

    /// The bar that holds `value`.
    pub fn index(self, value: f64) -> f64 {
        match self {
            Self::Even(width) | Self::Continuous(width) => (value / width).floor(),
            Self::Doublings(doublings) => {
                // Just below a large power of two, the logarithm rounds up.
                let power = log2(value).floor();
                let power = power - f64::from(value < exp2(power));
                (power / doublings).floor()
            }
        }
    }

    /// Where bar `index` begins on the axis. A bar for one whole number is
    /// centred on it.
    pub fn edge(self, index: f64) -> f64 {
        match self {
            Self::Even(width) => index * width - 0.5,
            Self::Continuous(width) => index * width,
            Self::Doublings(doublings) => exp2(index * doublings),
        }
    }

    /// What a bar holds of `metric`, for a caption.
    pub fn describe(self, metric: &str) -> String {
        match self {
            Self::Even(1.0) => format!("one value of {metric}"),
            Self::Even(width) => format!("{} consecutive values of {metric}", whole(width)),
            Self::Continuous(width) => format!("{} in {metric}", number(width)),
            Self::Doublings(doublings) => {
                format!("a factor of {} in {metric}", whole(exp2(doublings)))
            }
        }
    }
}

fn whole(value: f64) -> String {
    if value < EXACT_BELOW {
        count(value as u64)
    } else {
        format!("2^{}", log2(value))
    }
}

/// The least and the greatest value in `bins`.
pub(super) fn ends(bins: &[Bin]) -> (f64, f64) {
    let least = bins.iter().map(|bin| bin.low).fold(f64::INFINITY, f64::min);
    (least, bins.iter().map(|bin| bin.high).fold(0.0, f64::max))
}

/// The greatest number that divides every difference of the known values.
fn common_step(bins: &[Bin]) -> f64 {
    let (least, greatest) = ends(bins);
    if greatest >= EXACT_BELOW {
        return 1.0;
    }
    let mut step = 0.0;
    for value in bins.iter().flat_map(|bin| [bin.low, bin.high]) {
        let mut rest = value - least;
        while rest > 0.0 {
            (step, rest) = (rest, step % rest);
        }
    }
    step.max(1.0)
}
