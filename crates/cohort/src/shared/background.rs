//! The energy that a device spends while it is not followed, summed over the
//! periods so far.
//!
//! A device that was followed in one period has paid for that period already,
//! so its sum leaves that one out. That makes many sums, of which a point needs
//! few. Each is tabulated when a trial first asks for it, and does not depend
//! on which trial that is.

use std::ops::Range;
use std::sync::OnceLock;

use elect_channel::Coins;

use super::cdf::Cdf;
use super::distribution::{Distribution, LN_NEGLIGIBLE};
use crate::mutation::Mutation;

/// If over e to this power devices, about 55, are expected to have the greatest
/// possible sum, that sum is taken as their maximum with no table and no draw.
/// The chance that none of them has it is below e^-54.
const LN_ENOUGH_AT_GREATEST: f64 = 4.0;

/// What one period costs a device that keeps out of its live part: `times`
/// independent draws from `distribution`.
#[derive(Clone, Debug)]
pub(crate) struct Cost {
    pub distribution: Distribution,
    pub times: u64,
}

impl Cost {
    fn total(&self, ln_floor: f64) -> Distribution {
        self.distribution.repeated(self.times, ln_floor)
    }
}

/// What is known of a sum of costs without tabulating it.
#[derive(Clone, Copy, Debug, Default)]
struct Totals {
    mean: f64,
    greatest: u64,
    ln_probability_of_greatest: f64,
}

impl Totals {
    fn plus(self, cost: &Cost) -> Self {
        let each = &cost.distribution;
        Self {
            mean: self.mean + each.mean() * cost.times as f64,
            greatest: self.greatest + each.greatest() * cost.times,
            ln_probability_of_greatest: self.ln_probability_of_greatest
                + each.ln_probability_of_greatest() * cost.times as f64,
        }
    }
}

/// Tables that are each made on first use.
type LazyCdfs = Vec<OnceLock<Cdf>>;

fn unset_cells<T>(count: usize) -> Vec<OnceLock<T>> {
    std::iter::repeat_with(OnceLock::new).take(count).collect()
}

pub(crate) struct Background {
    costs: Vec<Cost>,
    /// The first period with a live part. No sum leaves out an earlier one.
    first_live: usize,
    /// The floor of `long_tailed_sums`, which is n times lower than the
    /// others'.
    ln_long_tail_floor: f64,
    /// By period, its cost alone.
    single_periods: LazyCdfs,
    /// By the number of periods summed.
    totals: Vec<Totals>,
    /// By the number of periods summed, and then by the one left out, counted
    /// from `first_live`. The last of a row leaves out none.
    sums: Vec<OnceLock<LazyCdfs>>,
    /// By the number of periods summed: sums whose tail is long enough for the
    /// maximum of all n devices.
    long_tailed_sums: LazyCdfs,
}

impl Background {
    pub fn new(costs: Vec<Cost>, first_live: usize, ln_n: f64) -> Self {
        let mut totals = vec![Totals::default()];
        for (period, cost) in costs.iter().enumerate() {
            totals.push(totals[period].plus(cost));
        }
        Self {
            first_live,
            ln_long_tail_floor: LN_NEGLIGIBLE - ln_n,
            single_periods: unset_cells(costs.len()),
            sums: unset_cells(totals.len()),
            long_tailed_sums: unset_cells(totals.len()),
            totals,
            costs,
        }
    }

    /// The cost of `period` alone.
    pub fn of_period(&self, period: usize) -> &Cdf {
        self.single_periods[period]
            .get_or_init(|| Cdf::new(self.costs[period].total(LN_NEGLIGIBLE)))
    }

    /// The mean cost of the first `periods`, but for the one `left_out`.
    pub fn mean(&self, periods: usize, left_out: Option<usize>) -> f64 {
        let mean_left_out = match left_out {
            Some(period) => self.totals[period + 1].mean - self.totals[period].mean,
            None => 0.0,
        };
        self.totals[periods].mean - mean_left_out
    }

    /// The cost of the first `periods`, but for the one `left_out`.
    pub fn sum(&self, periods: usize, left_out: Option<usize>) -> &Cdf {
        let left_out =
            left_out.filter(|&period| period < periods && !Mutation::PaysTwice.is_active());
        let last_column = periods.saturating_sub(self.first_live);
        let column = match left_out {
            Some(period) => period - self.first_live,
            None => last_column,
        };
        let row = self.sums[periods].get_or_init(|| unset_cells(last_column + 1));
        row[column].get_or_init(|| Cdf::new(self.compute_sum(periods, left_out)))
    }

    /// Builds on the sum of one period fewer, which later trials may need too.
    fn compute_sum(&self, periods: usize, left_out: Option<usize>) -> Distribution {
        if periods <= self.first_live {
            return self.add_costs(Distribution::constant(0), 0..periods, LN_NEGLIGIBLE);
        }
        let last = periods - 1;
        let before_last = self.sum(last, left_out).distribution.clone();
        if left_out == Some(last) {
            before_last
        } else {
            self.add_costs(before_last, last..periods, LN_NEGLIGIBLE)
        }
    }

    /// The most that the first `periods` cost any of e^`ln_count` devices that
    /// were never followed.
    pub fn draw_max(&self, coins: &mut Coins, periods: usize, ln_count: f64) -> u64 {
        let totals = self.totals[periods];
        if ln_count + totals.ln_probability_of_greatest > LN_ENOUGH_AT_GREATEST {
            return totals.greatest;
        }
        self.long_tailed_sum(periods).draw_max(coins, ln_count)
    }

    fn long_tailed_sum(&self, periods: usize) -> &Cdf {
        self.long_tailed_sums[periods]
            .get_or_init(|| Cdf::new(self.compute_long_tailed_sum(periods)))
    }

    fn compute_long_tailed_sum(&self, periods: usize) -> Distribution {
        let ln_floor = self.ln_long_tail_floor;
        if periods <= self.first_live {
            return self.add_costs(Distribution::constant(0), 0..periods, ln_floor);
        }
        let last = periods - 1;
        let before_last = self.long_tailed_sum(last).distribution.clone();
        self.add_costs(before_last, last..periods, ln_floor)
    }

    fn add_costs(
        &self,
        mut sum: Distribution,
        periods: Range<usize>,
        ln_floor: f64,
    ) -> Distribution {
        for cost in &self.costs[periods] {
            sum = sum.plus(&cost.total(ln_floor), ln_floor);
        }
        sum
    }
}
