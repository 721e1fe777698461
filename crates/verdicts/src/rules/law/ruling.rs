//! Decides between growth laws on one stretch of a series.

use elect_maths::ln;

use super::candidates::{PAST_A_STAIR_AS_A_FACTOR, factor, least};
use super::fits::Fits;
use super::thresholds::*;
use crate::finding::Verdict;

/// How the law fared. An integer is the index of a candidate.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Ruling {
    /// The law beats every rival, and the data keep to it.
    Wins,
    /// The law is a constant, and the data's trend is within this share.
    IsFlat(f64),
    /// The law grows, but the data's trend is within this share.
    GrowsAlone(f64),
    /// This rival beats the law.
    LosesTo(usize),
    /// The data gain at least so much on the law, as a logarithm.
    IsOutgrown(f64),
    /// The range may hold only a stair or two, or only the start of a curve.
    TooShort,
    /// The range cannot separate the law from this rival.
    LooksLike(usize),
    /// The law neither beats this rival nor loses to it.
    Ties(usize),
    /// The law is a constant, and the data are not shown to be flat or to grow.
    MayGrow,
    /// The law beats every rival, but the data do not keep rising with it.
    Stalls,
    /// The law beats every rival, but a higher power of it fits better.
    BendsUp,
    /// The law beats every rival, but the data may drift from it by so much.
    MayDrift(f64),
    /// The law beats every rival, but the data swing ever wider about it.
    TeethWiden,
    /// Every candidate misses widely.
    NoneFits,
}

impl Ruling {
    pub fn verdict(self) -> Verdict {
        match self {
            Self::Wins | Self::IsFlat(_) => Verdict::Consistent,
            Self::GrowsAlone(_) | Self::LosesTo(_) | Self::IsOutgrown(_) => Verdict::Contradicted,
            _ => Verdict::Inconclusive,
        }
    }
}

/// The fits to a stretch, and to that stretch without either end and without both.
pub(super) struct Contest<'a> {
    whole: &'a Fits,
    without_an_end: [Fits; 3],
}

impl<'a> Contest<'a> {
    pub fn new(whole: &'a Fits) -> Self {
        let levels = whole.levels();
        Self {
            whole,
            without_an_end: [
                whole.at(levels.div_ceil(LOW_END)..levels),
                whole.at(0..levels - 1),
                // People type round ends, and both may be cheaper than the rest.
                whole.at(1..levels - 1),
            ],
        }
    }

    /// The ruling on the candidate `law`, with all the others as its rivals.
    pub fn ruling(&self, law: usize) -> Ruling {
        let mut rivals = by_miss(self.whole);
        rivals.retain(|&rival| rival != law);
        let trend = self.most_trend();
        if self.is_flat(trend) {
            return self.on_flat_data(law, trend);
        }
        if let Some(&rival) = rivals.iter().find(|&&rival| self.refutes(rival, law)) {
            return Ruling::LosesTo(rival);
        }
        if !self.fits(law) {
            if let Some(excess) = self.excess_over(law) {
                return Ruling::IsOutgrown(excess);
            }
            if !self.fits(rivals[0]) && self.varies(law) {
                return Ruling::NoneFits;
            }
        }
        if !self.varies(law) {
            return Ruling::MayGrow;
        }
        self.try_to_confirm(law, &rivals)
    }

    /// Flat data may be one stair of any candidate that does not pass one.
    fn on_flat_data(&self, law: usize, trend: f64) -> Ruling {
        let mut all = self.whole.candidates.iter();
        if all.any(|candidate| candidate.varies() && !candidate.passes_a_stair()) {
            Ruling::TooShort
        } else if self.varies(law) {
            Ruling::GrowsAlone(trend)
        } else {
            Ruling::IsFlat(trend)
        }
    }

    fn try_to_confirm(&self, law: usize, rivals: &[usize]) -> Ruling {
        if !self.is_testable(law) {
            return Ruling::TooShort;
        }
        for &rival in rivals {
            if !self.are_separable(law, rival) || !self.is_testable(rival) {
                return Ruling::LooksLike(rival);
            }
        }
        for &rival in rivals {
            if !self.beats(law, rival, -MOST_LAG) {
                return Ruling::Ties(rival);
            }
        }
        if !self.keeps_growing(law, 1.0) {
            return Ruling::Stalls;
        }
        let extra = self.whole.extra_power(law);
        if extra.value - extra.margin(Z_BOUND) > MOST_EXTRA_POWER {
            return Ruling::BendsUp;
        }
        if self.whole.widening(law) > MOST_WIDENING {
            return Ruling::TeethWiden;
        }
        if self.may_hide_teeth(law) && self.whole.miss(law) > CLOSE_MISS {
            return Ruling::TooShort;
        }
        let (z, allowed) = self.allowed_drift(law);
        let drift = self.whole.drift(law).reach(z);
        if drift <= allowed && self.fits(law) {
            Ruling::Wins
        } else {
            Ruling::MayDrift(drift)
        }
    }

    fn refutes(&self, rival: usize, law: usize) -> bool {
        self.keeps_growing(rival, self.whole.growth(rival).signum())
            && self.is_testable(law)
            && self.are_separable(law, rival)
            && self.beats(rival, law, 0.0)
    }

    /// Without either end, the winner's lead must stay above `least_kept`.
    fn beats(&self, winner: usize, loser: usize, least_kept: f64) -> bool {
        let whole = self.whole;
        let leads = if self.varies(loser) {
            let miss = whole.miss(winner);
            let least_miss = if self.may_be_rough(winner, loser) {
                (LEAST_MISS_RATIO_IF_ROUGH * miss).max(LEAST_MISS_IF_ROUGH)
            } else {
                LEAST_MISS_RATIO * miss
            };
            whole.lead(winner, loser) >= LEAST_LEAD && whole.miss(loser) >= least_miss
        } else {
            let trend = whole.trend(winner);
            trend.value.abs() >= trend.margin(Z_TREND)
        };
        let mut parts = self.without_an_end.iter();
        leads && parts.all(|part| part.lead(winner, loser) > least_kept)
    }

    fn may_be_rough(&self, winner: usize, loser: usize) -> bool {
        let may_hide_teeth = self.may_hide_teeth(winner) && self.may_hide_teeth(loser);
        self.whole.miss(winner) > if may_hide_teeth { CLOSE_MISS } else { ROUGH }
    }

    /// A law that grows fast has teeth that multiply, and a few levels can miss
    /// the tips of them all.
    fn may_hide_teeth(&self, law: usize) -> bool {
        self.whole.levels() < MANY_LEVELS && self.is_fast(law)
    }

    fn is_fast(&self, law: usize) -> bool {
        factor(&self.whole.candidates[law].values) >= FAST
    }

    /// Whether the line of `law` moves in the direction of `sign`, and half as
    /// far without either end.
    fn keeps_growing(&self, law: usize, sign: f64) -> bool {
        let mut parts = self.without_an_end.iter();
        sign * self.whole.growth(law) >= LEAST_GROWTH
            && parts.all(|part| sign * part.growth(law) >= LEAST_GROWTH / 2.0)
    }

    /// The most that the data can rise or fall. It is measured against the
    /// slowest law that varies, since that weighs the levels most evenly.
    fn most_trend(&self) -> f64 {
        let all = &self.whole.candidates;
        let varying = (0..all.len()).filter(|&law| self.varies(law));
        let slowest = varying.min_by(|&a, &b| all[a].span().total_cmp(&all[b].span()));
        slowest.map_or(f64::INFINITY, |law| self.whole.trend(law).reach(Z_BOUND))
    }

    /// A small rise that is plainly there may be that of a slow law with a
    /// large intercept, so it is not flat.
    fn is_flat(&self, most_trend: f64) -> bool {
        let whole = self.whole;
        let agrees = |law: usize| {
            if !self.varies(law) {
                return whole.miss(law) <= 2.0 * FLAT;
            }
            let trend = whole.trend(law);
            trend.value.abs() <= trend.margin(Z_BOUND).max(LEAST_GROWTH / 2.0)
        };
        most_trend <= FLAT && (0..whole.candidates.len()).all(agrees)
    }

    /// How much the data surely gain on `law`, if that is enough to refute it.
    fn excess_over(&self, law: usize) -> Option<f64> {
        let measured = &self.whole.measured;
        let far = PAST_THE_INTERCEPT * least(measured);
        let first = measured.iter().rposition(|&y| y < far)? + 1;
        if measured.len() - first < LEAST_FITTED_LEVELS || is_one_step(&measured[first..]) {
            return None;
        }
        if !self.varies(law) {
            let rise = measured[measured.len() - 1] / measured[first];
            return (rise >= PAST_THE_INTERCEPT).then(|| ln(rise));
        }
        let far = self.whole.at(first..measured.len());
        if factor(&far.candidates[law].values) == 1.0 {
            return None;
        }
        let excess = far.excess(law);
        let sure = excess.value - excess.margin(Z_BOUND);
        (sure >= LEAST_EXCESS).then_some(sure)
    }

    /// The normal quantile at which the drift is bounded, and its limit.
    fn allowed_drift(&self, law: usize) -> (f64, f64) {
        if !self.is_fast(law) {
            return (Z_SLOW_DRIFT, SLOW_DRIFT);
        }
        let of_its_power = POWER_TOLERANCE * ln(factor(&self.whole.measured));
        (Z_BOUND, of_its_power.max(HARMLESS_DRIFT))
    }

    /// Whether the data can be more than one stair of `law`.
    fn is_testable(&self, law: usize) -> bool {
        !self.varies(law)
            || self.whole.candidates[law].passes_a_stair()
            || factor(&self.whole.measured) >= PAST_A_STAIR_AS_A_FACTOR
    }

    fn are_separable(&self, law: usize, other: usize) -> bool {
        let all = &self.whole.candidates;
        all[law].is_separable_from(&all[other])
    }

    fn fits(&self, law: usize) -> bool {
        self.whole.miss(law) <= LARGEST_MISS
    }

    fn varies(&self, law: usize) -> bool {
        self.whole.candidates[law].varies()
    }
}

/// The candidates, the one that misses least first.
pub(super) fn by_miss(fits: &Fits) -> Vec<usize> {
    let misses: Vec<f64> = (0..fits.lines.len()).map(|law| fits.miss(law)).collect();
    let mut order: Vec<usize> = (0..misses.len()).collect();
    order.sort_by(|&a, &b| misses[a].total_cmp(&misses[b]));
    order
}

/// Whether most of the rise in `measured` comes at one step, which says nothing
/// of growth however tall it is.
fn is_one_step(measured: &[f64]) -> bool {
    let steps = measured.windows(2).map(|pair| ln(pair[1] / pair[0]));
    steps.fold(0.0, f64::max) > MOST_IN_ONE_STEP * ln(factor(measured))
}
