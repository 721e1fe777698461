//! The table that `elect run` ends with.

use elect_messages::{count, counted, number, table};
use elect_tables::summary::FAILURE_PROBABILITY;
use elect_tables::trials::names;
use elect_verdicts::{Formula, Observation, Reading, Z_STRICT};

/// A true mean within this factor of the sampled one is not worth a remark.
const MISSED_BEYOND: f64 = 1.1;

/// From here on, a factor is written with a power of ten.
const LONGEST_FACTOR: f64 = 1e9;

/// Says what a margin of "± ?" means.
pub(crate) const UNKNOWN_MARGIN: &str = "± ? marks a sampled mean whose error is unknown, as when \
    all its trials agree.";

/// A heading, and its cell at a point.
type Column = (&'static str, fn(&Observation) -> String);

const COLUMNS: [Column; 6] = [
    ("point", |point| point.name().into()),
    ("trials", |point| count(point.trials())),
    ("failed", |point| count(point.count("failed"))),
    ("censored", |point| count(point.count("censored"))),
    ("mean energy_max", |point| sampled(point, names::energy_max)),
    ("mean rounds", |point| sampled(point, names::rounds)),
];

/// A line for each point and then any remarks, for a terminal. It has no final
/// newline.
pub fn summary_table(points: &[Observation]) -> String {
    let mut columns = COLUMNS.to_vec();
    if points.iter().any(|point| point.computed_mean().is_some()) {
        columns.push(("computed mean rounds", computed_mean));
    }
    if points.iter().filter_map(failure).any(|chance| chance > 0.0) {
        columns.push(("computed P(failure)", |point| {
            failure(point).map(number).unwrap_or_default()
        }));
    }
    let header: Vec<&str> = columns.iter().map(|(heading, _)| *heading).collect();
    let mut rows: Vec<Vec<String>> = Vec::new();
    for point in points {
        rows.push(columns.iter().map(|(_, cell)| cell(point)).collect());
    }
    let mut lines = vec![table(&header, &rows)];
    if rows.iter().flatten().any(|cell| cell.ends_with("± ?")) {
        lines.push(UNKNOWN_MARGIN.into());
    }
    lines.extend(remark_on_misses(points));
    lines.join("\n")
}

fn sampled(point: &Observation, metric: &str) -> String {
    let reading = Reading::shown(&point.sample_alone(), &Formula::column(metric));
    reading.as_ref().map(Reading::text).unwrap_or_default()
}

fn computed_mean(point: &Observation) -> String {
    match point.computed_mean() {
        None => String::new(),
        Some(mean) if mean.is_close => {
            let reading = Reading::shown(point, &Formula::column(names::rounds));
            reading.as_ref().map(Reading::text).unwrap_or_default()
        }
        Some(mean) if mean.high.is_infinite() => format!("≥ {}", number(mean.low)),
        Some(mean) => format!("{} to {}", number(mean.low), number(mean.high)),
    }
}

fn failure(point: &Observation) -> Option<f64> {
    point.record().real(FAILURE_PROBABILITY)
}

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

fn remark_on_misses(points: &[Observation]) -> Option<String> {
    let misses: Vec<Miss<'_>> = points.iter().filter_map(Miss::at).collect();
    let worst = misses.iter().max_by(|a, b| a.factor.total_cmp(&b.factor))?;
    let why = if worst.is_beyond_chance {
        "Rare long iterations carry it, so more trials will seldom help"
    } else {
        "These trials are too few to hold the rare long ones"
    };
    Some(format!(
        "The sample misses much of the mean time at {}; at worst, at {}, the true mean is {}. \
         {why}: cite the computed mean.",
        counted(misses.len() as u64, "point"),
        worst.point,
        worst.size()
    ))
}
