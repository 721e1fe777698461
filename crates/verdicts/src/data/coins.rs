//! Which points share their coins, and so are not independent.
//!
//! Paired points share them at one n, and so do points that differ only in
//! their radio. A summary does not have the seed, so points of two configs are
//! taken to have the same one. That errs on the safe side.

use std::collections::{HashMap, HashSet};

use elect_tables::trials::names;

use super::observation::Observation;
use super::series::Series;

impl Observation {
    /// What decides its trials' coins, beside the seed.
    pub fn coins(&self) -> String {
        if self.has_paired_coins() {
            return format!("paired/n={}", self.text("n"));
        }
        self.name_without_radio()
    }

    /// Trials that cannot vary owe nothing to their coins.
    fn has_paired_coins(&self) -> bool {
        // The column `paired` gives way to an algorithm's own key.
        self.name().contains("/paired=true/") && self.can_vary(names::energy_max)
    }
}

/// The coins that several of `points` share. One unpaired point in two configs
/// does not count: it is there to be repeated under another seed.
pub(crate) fn shared_coins<'a>(
    points: impl IntoIterator<Item = &'a Observation>,
) -> HashSet<String> {
    let mut last_names = HashMap::new();
    let mut shared = HashSet::new();
    for point in points {
        let coins = point.coins();
        if let Some(other) = last_names.insert(coins.clone(), point.name())
            && (other != point.name() || point.has_paired_coins())
        {
            shared.insert(coins);
        }
    }
    shared
}

/// Whether any two of `points` share their coins.
pub(crate) fn share_coins(points: &[&Observation]) -> bool {
    points.len() > 1 && !shared_coins(points.iter().copied()).is_empty()
}

/// For each level of `series`, a bound on how many have coins of its own, itself
/// included. It is 1 for an independent level.
///
/// By Cauchy and Schwarz, a weighted sum of the levels varies no more than if
/// they were independent and each had this many times its variance.
pub(crate) fn levels_sharing(series: &Series<'_>) -> Vec<f64> {
    let shared = shared_coins(series.points());
    let mut of_levels = Vec::new();
    let mut levels_with: HashMap<String, usize> = HashMap::new();
    for level in &series.levels {
        let mut coins: HashSet<String> = level.points().iter().map(|own| own.coins()).collect();
        coins.retain(|coins| shared.contains(coins));
        for coins in &coins {
            *levels_with.entry(coins.clone()).or_default() += 1;
        }
        of_levels.push(coins);
    }
    let mut counts = Vec::new();
    for coins in of_levels {
        let others: usize = coins.iter().map(|coins| levels_with[coins] - 1).sum();
        counts.push((1 + others).min(series.levels.len()) as f64);
    }
    counts
}
