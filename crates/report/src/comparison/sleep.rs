//! What an election would cost if its radio slept at another power.
//!
//! A device's mean joules are a line in that power, so one run prices them all.
//! The slope is the time asleep, for which the computed mean time is taken
//! where there is one: a sample can miss most of it.

use elect_verdicts::{Formula, Level, Reading};

/// The mean `millijoules_mean` at `level`, were `sleep_mw` as given. `None`
/// without a radio, or if the mean is infinite or only bounded.
pub(crate) fn millijoules(level: &Level<'_>, sleep_mw: f64) -> Option<Reading> {
    // No sampled mean appears twice, which would widen the interval.
    let text = format!(
        "(transmits_mean * (transmit_mw - {sleep_mw}) + listens_mean * (listen_mw - {sleep_mw}) \
         + rounds * {sleep_mw}) * round_ms / 1000"
    );
    let reading = level.shown(&text.parse::<Formula>().ok()?)?;
    (!reading.is_infinite() && !reading.is_partly_known()).then_some(reading)
}

/// The highest sleep power that is worth asking about: that of being awake.
pub(crate) fn highest_sleep(level: &Level<'_>) -> Option<f64> {
    let record = level.first().record();
    Some(record.real("transmit_mw")?.min(record.real("listen_mw")?))
}

/// How the order of two elections depends on the sleep power.
#[derive(Debug, PartialEq)]
pub(crate) enum Order {
    /// One of them is cheaper at every power.
    Kept,
    /// They cost the same at this power, and then change places.
    Changes(BreakEven),
    /// The intervals leave that open.
    Unclear,
}

/// In milliwatts. From `low` to `high`, the two 95% intervals overlap.
#[derive(Debug, PartialEq)]
pub(crate) struct BreakEven {
    pub power: f64,
    pub low: f64,
    pub high: f64,
    /// Whether the first election is the cheaper one below it.
    pub favours_first_below: bool,
}

/// The least, the likeliest and the most by which one cost exceeds another.
type Excess = [f64; 3];

pub(crate) fn order(first: &Level<'_>, second: &Level<'_>) -> Option<Order> {
    let highest = highest_sleep(first)?.min(highest_sleep(second)?);
    let (free, dear) = (excess(first, second, 0.0)?, excess(first, second, highest)?);
    Some(order_between(free, dear, highest))
}

fn excess(first: &Level<'_>, second: &Level<'_>, sleep_mw: f64) -> Option<Excess> {
    let (a, b) = (
        millijoules(first, sleep_mw)?,
        millijoules(second, sleep_mw)?,
    );
    Some([a.low - b.high, a.value - b.value, a.high - b.low])
}

/// From the excess when sleep is `free`, and at the `highest` power.
fn order_between(free: Excess, dear: Excess, highest: f64) -> Order {
    let (Some(is_less_below), Some(is_less_above)) = (is_less(free), is_less(dear)) else {
        return Order::Unclear;
    };
    if is_less_below == is_less_above {
        return Order::Kept;
    }
    let [one_end, power, other_end] =
        [0, 1, 2].map(|at| highest * free[at] / (free[at] - dear[at]));
    Order::Changes(BreakEven {
        power,
        low: one_end.min(other_end),
        high: one_end.max(other_end),
        favours_first_below: is_less_below,
    })
}

/// `None` if the excess may have either sign.
fn is_less([least, _, most]: Excess) -> Option<bool> {
    (most < 0.0 || least > 0.0).then_some(most < 0.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_lines_break_even_where_they_cross() {
        let expected = BreakEven {
            power: 10.0,
            low: 8.0,
            high: 12.0,
            favours_first_below: true,
        };
        let (free, dear) = ([-12.0, -10.0, -8.0], [38.0, 40.0, 42.0]);
        assert_eq!(order_between(free, dear, 50.0), Order::Changes(expected));
        assert_eq!(order_between(dear, dear, 50.0), Order::Kept);
        assert_eq!(order_between([-1.0, 1.0, 3.0], dear, 50.0), Order::Unclear);
    }
}
