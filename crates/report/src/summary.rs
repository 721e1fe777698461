//! What a table says of sampled means that cannot be trusted.

use elect_messages::{count, counted, number};
use elect_tables::trials::names;
use elect_verdicts::{Formula, Observation, Reading, Z_STRICT};

/// A true mean within this factor of the sampled one is not worth a remark.
const MISSED_BEYOND: f64 = 1.1;

/// From here on, a factor is written with a power of ten.
const LONGEST_FACTOR: f64 = 1e9;

/// Says what a margin of "± ?" means.
pub(crate) const UNKNOWN_MARGIN: &str = "± ? marks a sampled mean whose error is unknown, as when \
    all its trials agree.";

/// A point whose sample misses much of its mean time.
struct Miss<'a> {
    point: &'a str,
    /// The true mean over the sampled one.
    factor: f64,
    /// Whether that is only a lower bound.
    is_at_least: bool,
    /// Whether it is far more than the luck of a small sample.
    is_beyond_chance: bool,
}

impl<'a> Miss<'a> {
    fn at(point: &'a Observation) -> Option<Self> {
        let computed = point.computed_mean()?;
        let (sample, rounds) = (point.sample_alone(), Formula::column(names::rounds));
        let sampled = Reading::shown(&sample, &rounds)?;
        // A censored mean is already shown as the lower bound that it is.
        let misses = !sampled.is_lower_bound()
            && computed.low > sampled.high.max(MISSED_BEYOND * sampled.value);
        misses.then_some(Self {
            point: point.name(),
            factor: computed.value / sampled.value,
            is_at_least: !computed.is_close,
            is_beyond_chance: computed.low > Reading::at(&sample, &rounds, Z_STRICT)?.high,
        })
    }

    fn size(&self) -> String {
        let factor = match self.factor {
            f64::INFINITY => return "infinite".into(),
            1000.0..LONGEST_FACTOR => count(self.factor.round() as u64),
            factor => number(factor),
        };
        let at_least = if self.is_at_least { "at least " } else { "" };
        format!("{at_least}{factor} times the sampled one")
    }
}

/// Says where the trials miss much of the computed mean time, if anywhere.
pub(crate) fn remark_on_misses(points: &[&Observation]) -> Option<String> {
    let misses: Vec<Miss<'_>> = points.iter().copied().filter_map(Miss::at).collect();
    let worst = misses.iter().max_by(|a, b| a.factor.total_cmp(&b.factor))?;
    let why = if worst.is_beyond_chance {
        "Rare long trials carry it, so more trials will seldom help"
    } else {
        "These trials are too few to hold the rare long ones"
    };
    Some(format!(
        "The sample misses much of the mean time at {}; at worst, at {}, the true mean is {}. \
         {why}: cite the computed mean.",
        counted(misses.len() as u64, "point"),
        worst.point.replace(char::is_control, " "),
        worst.size()
    ))
}
