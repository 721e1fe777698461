//! Chooses the stretch of a series on which a law is judged.
//!
//! A law is about large sizes, and at small ones a curve may do anything. So
//! the lowest levels may be left out, and what remains must be long enough to
//! be more than a curve's start.

use super::candidates::{LAW, factor, greatest, least};
use super::fits::Fits;
use super::ruling::{Contest, Ruling, by_miss};
use super::thresholds::{CLOSE_MISS, LEAST_FITTED_LEVELS, MANY_LEVELS};
use crate::finding::Verdict;

/// log₂ of the least n or N that counts on a long range. Below it, an election
/// ends before most of its parts have begun.
pub(super) const LEAST_LOG_N: f64 = 8.0;

/// On a long range log n grows this many times over, less a little for sizes
/// that were rounded: five stairs, of which the first two may be no guide.
const LONG: f64 = 31.9;

/// On any range a size must grow by this many bits. One table's worst set can
/// stay the worst for half as many.
const LEAST_BITS: f64 = 8.0;

/// If a whole stretch decides nothing, the lowest one in so many of its levels
/// are left out, with each of these in turn.
const CUTS: [usize; 2] = [12, 4];

/// A cut leaves this many.
const LEVELS_AFTER_A_CUT: usize = 6;

/// On a short range, the logarithm of the size must still grow this many times over.
const SHORT: f64 = 4.0;

/// What varies along a series, with log₂ of its value at each level.
pub(super) enum Extent {
    /// n, under a law that is slower than its powers.
    Devices(Vec<f64>),
    /// N, likewise, if the law is in N alone.
    Ids(Vec<f64>),
    /// A size in any other case.
    Size(Vec<f64>),
    /// No size, or several keys.
    Other,
}

impl Extent {
    /// The first level that counts on a long range.
    pub fn first(&self) -> usize {
        match self {
            Self::Devices(bits) | Self::Ids(bits) => {
                bits.iter().take_while(|&&bits| bits < LEAST_LOG_N).count()
            }
            _ => 0,
        }
    }

    /// Whether the levels from `first` on make a long range.
    pub fn is_long(&self, first: usize) -> bool {
        match self {
            Self::Devices(bits) => factor(&bits[first..]) >= LONG,
            Self::Ids(bits) | Self::Size(bits) => has_enough_bits(&bits[first..]),
            Self::Other => true,
        }
    }
}

fn has_enough_bits(bits: &[f64]) -> bool {
    greatest(bits) - least(bits) >= LEAST_BITS
}

/// A ruling, and the stretch that it is about.
pub(super) struct Decision {
    pub ruling: Ruling,
    /// How many of the lowest levels are not in the stretch.
    pub left_out: usize,
    pub fits: Fits,
}

/// The ruling on the first stretch that decides, or else on the long range.
pub(super) fn decide(all: Fits, extent: &Extent) -> Decision {
    let long = on_a_long_range(&all, extent);
    let is_decided = |decision: &Decision| decision.ruling.verdict() != Verdict::Inconclusive;
    match (long, on_a_close_fit(&all, extent)) {
        (Some(long), close) if is_decided(&long) || close.is_none() => long,
        (_, close) => Decision {
            ruling: close.unwrap_or(Ruling::TooShort),
            left_out: 0,
            fits: all,
        },
    }
}

/// `None` if the range is not long.
fn on_a_long_range(all: &Fits, extent: &Extent) -> Option<Decision> {
    let first = extent.first();
    let levels = all.levels() - first;
    if levels < LEAST_FITTED_LEVELS || !extent.is_long(first) {
        return None;
    }
    let whole = from_level(all, first);
    if whole.ruling.verdict() == Verdict::Inconclusive && levels >= MANY_LEVELS {
        for cut in CUTS {
            let first = first + levels.div_ceil(cut).min(levels - LEVELS_AFTER_A_CUT);
            let upper = from_level(all, first);
            if extent.is_long(first) && settles(&upper, &whole) {
                return Some(upper);
            }
        }
    }
    Some(whole)
}

/// Whether `upper` decides what `whole` left open. A cut may sharpen a contest
/// but not turn it, since the teeth at the new ends can do that.
fn settles(upper: &Decision, whole: &Decision) -> bool {
    match upper.ruling {
        Ruling::Wins | Ruling::LosesTo(_) => by_miss(&upper.fits)[0] == by_miss(&whole.fits)[0],
        ruling => ruling.verdict() != Verdict::Inconclusive,
    }
}

fn from_level(all: &Fits, first: usize) -> Decision {
    let fits = all.at(first..all.levels());
    let varies = |fits: &Fits| fits.candidates[LAW].varies();
    // The law may stand still on a part of the series.
    let ruling = if varies(&fits) == varies(all) {
        Contest::new(&fits).ruling(LAW)
    } else {
        Ruling::TooShort
    };
    Decision {
        ruling,
        left_out: first,
        fits,
    }
}

/// The device engine holds no long range of n. So small sizes may count too,
/// if a candidate fits them all closely, and wins. It must rise as much as the
/// logarithm of the size has to, since a curve's start can pass for a slower law.
fn on_a_close_fit(all: &Fits, extent: &Extent) -> Option<Ruling> {
    let (Extent::Devices(bits) | Extent::Ids(bits)) = extent else {
        return None;
    };
    let best = by_miss(all)[0];
    let is_clear = all.levels() >= MANY_LEVELS
        && factor(bits) >= SHORT
        && has_enough_bits(bits)
        && all.candidates[best].span() >= LEAST_BITS
        && all.miss(best) <= CLOSE_MISS
        && Contest::new(all).ruling(best) == Ruling::Wins;
    is_clear.then_some(if best == LAW {
        Ruling::Wins
    } else {
        Ruling::LosesTo(best)
    })
}
