//! Picks one setting for each algorithm on some trials, so that it can be
//! judged on others.

use std::collections::HashSet;

use elect_config::{Fields, Node};
use elect_maths::{exp2, log2};
use elect_messages::Result;
use elect_tables::trials::names;
use elect_verdicts::rules::lead::Entry;
use elect_verdicts::{Distributions, Formula, Observation, Series};

use super::axis::Axis;
use super::contender::{Contender, Setting, is_tunable};
use crate::experiment::Scope;
use crate::filter::Filter;
use crate::sources::Sources;

/// The points on which settings are picked, and the metric to make least.
pub(super) struct Tuning {
    filter: Filter,
    metric: Formula,
}

/// What tuning chose.
pub(crate) struct Tuned {
    /// What was made least.
    pub metric: Formula,
    /// One for each contender that has points to be tuned on.
    pub picks: Vec<Pick>,
    /// The judged contenders with keys to tune, but no such points.
    pub untuned: Vec<String>,
    /// For each judged contender that is left out, a sentence that says why.
    pub left_out: Vec<String>,
}

/// How the settings of one contender did.
pub(crate) struct Pick {
    pub contender: String,
    pub sizes: usize,
    pub tried: usize,
    /// How many have a finite mean time. `None` if no mean is computed.
    pub finite: Option<usize>,
    pub best: Option<Score>,
    /// `None` if the default was not tried.
    pub default: Option<Score>,
}

/// A setting, with its geometric means over the sizes where they are known.
pub(crate) struct Score {
    pub setting: String,
    pub metric: Option<f64>,
    pub rounds: Option<f64>,
}

impl Tuning {
    /// The tuning that `fields` ask for, if any. Its picks are to be compared
    /// on `metric`, at the `judged` points.
    pub fn parse(
        fields: &Fields<'_>,
        scope: &Scope<'_>,
        metric: &Formula,
        along: &[String],
        judged: &[&Observation],
    ) -> Result<Option<Self>> {
        let Some(node) = fields.get("tuned_on") else {
            return match fields.get("tuned_for") {
                Some(node) => Err(node.error("add `tuned_on`, with the points to tune on")),
                None => Ok(None),
            };
        };
        let tuned_for = fields.optional("tuned_for", |node| scope.formula(node))?;
        let tuning = Self {
            filter: scope.filter(&node)?,
            metric: tuned_for.unwrap_or_else(|| metric.clone()),
        };
        let points = tuning.filter.select(scope.points);
        refuse_shared_trials(&node, scope, &points, judged)?;
        refuse_a_setting_for_each_size(&node, scope, &points, along)?;
        Ok(Some(tuning))
    }

    /// Makes the picks, and takes all other settings out of `judged`.
    pub fn apply(
        &self,
        sources: &Sources<'_>,
        along: &[String],
        judged: &mut Vec<&Observation>,
    ) -> Tuned {
        let mut entrants = Contender::among(judged, along, sources);
        let mut tuned = Tuned {
            metric: self.metric.clone(),
            picks: Vec::new(),
            untuned: Vec::new(),
            left_out: Vec::new(),
        };
        let mut dropped = HashSet::new();
        for contender in Contender::among(&self.filter.select(sources.points), along, sources) {
            if !contender.has_keys_to_tune() {
                continue;
            }
            let index = entrants.iter().position(|entrant| entrant.is(&contender));
            let entrant = index.map(|index| entrants.remove(index));
            let fresh = entrant.as_ref().map_or(&[][..], |own| &own.settings);
            let (pick, best) = self.pick(&contender, fresh);
            tuned.picks.push(pick);
            let (kept, others): (Vec<_>, Vec<_>) = fresh
                .iter()
                .partition(|setting| best.is_some_and(|best| best.values == setting.values));
            if kept.is_empty() && !others.is_empty() {
                tuned.left_out.push(why_left_out(&contender.label, best));
            }
            for setting in others {
                dropped.extend(setting.series.points().map(identity));
            }
        }
        entrants.retain(Contender::has_keys_to_tune);
        tuned.untuned = entrants.into_iter().map(|own| own.label).collect();
        judged.retain(|point| !dropped.contains(&identity(point)));
        tuned
    }

    /// `fresh` are the contender's judged settings. Only their computed means
    /// are read, and those owe nothing to their trials.
    fn pick<'c, 'a>(
        &self,
        contender: &'c Contender<'a>,
        fresh: &[Setting<'_>],
    ) -> (Pick, Option<&'c Setting<'a>>) {
        let settings = &contender.settings;
        let mut points = settings.iter().flat_map(|setting| setting.series.points());
        let is_computed = points.any(|point| point.computed_mean().is_some());
        let mut allowed: Vec<&Setting<'a>> = settings.iter().collect();
        allowed.retain(|setting| !is_computed || is_finite_throughout(setting, fresh));
        let (mut best, mut least) = (None, f64::INFINITY);
        for &setting in &allowed {
            if let Some(score) = geometric_mean(&setting.series, &self.metric)
                && score < least
            {
                (best, least) = (Some(setting), score);
            }
        }
        let default = settings.iter().find(|setting| setting.is_default);
        let pick = Pick {
            contender: contender.label.clone(),
            sizes: settings[0].series.levels.len(),
            tried: settings.len(),
            finite: is_computed.then_some(allowed.len()),
            best: best.map(|setting| self.score(setting)),
            default: default.map(|setting| self.score(setting)),
        };
        (pick, best)
    }

    fn score(&self, setting: &Setting<'_>) -> Score {
        Score {
            setting: setting.text(),
            metric: geometric_mean(&setting.series, &self.metric),
            rounds: geometric_mean(&setting.series, &Formula::column(names::rounds)),
        }
    }
}

fn identity(point: &Observation) -> (&str, &str) {
    (point.config(), point.name())
}

/// Whether the mean time is computed to be finite wherever `setting` was tuned,
/// and wherever it is judged.
fn is_finite_throughout(setting: &Setting<'_>, fresh: &[Setting<'_>]) -> bool {
    let mut points: Vec<&Observation> = setting.series.points().collect();
    for other in fresh {
        if other.values == setting.values {
            points.extend(other.series.points());
        }
    }
    let mut means = points.iter().map(|point| point.computed_mean());
    means.all(|mean| mean.is_some_and(|mean| mean.high.is_finite()))
}

/// Each size so counts alike, however large its values. `None` if some value is
/// missing, negative or only a lower bound.
fn geometric_mean(series: &Series<'_>, metric: &Formula) -> Option<f64> {
    let mut sum = 0.0;
    for level in &series.levels {
        let entry = Entry::shown(level, metric)?;
        if entry.is_partly_known() || entry.reading.value < 0.0 {
            return None;
        }
        sum += log2(entry.reading.value);
    }
    Some(exp2(sum / series.levels.len() as f64))
}

fn why_left_out(contender: &str, best: Option<&Setting<'_>>) -> String {
    match best {
        Some(best) => format!(
            "{contender} is left out, since the judged points lack its pick: add a sweep with {}",
            best.text()
        ),
        None => format!(
            "{contender} is left out, since no setting tried has a finite mean time and a known \
             value at every size"
        ),
    }
}

/// The luck that made a setting the pick must not also speak for it.
fn refuse_shared_trials(
    node: &Node<'_>,
    scope: &Scope<'_>,
    tuning: &[&Observation],
    judged: &[&Observation],
) -> Result<()> {
    let mut coins = HashSet::new();
    for point in judged {
        coins.insert((scope.seed_of(point), point.coins()));
    }
    for point in tuning {
        if coins.contains(&(scope.seed_of(point), point.coins())) {
            return Err(node.error(format!(
                "the trials of {} would both pick a setting and judge it; judge only another \
                 config, with another seed, and with other sizes too if you use --seed",
                point.name()
            )));
        }
    }
    Ok(())
}

/// A setting that changes with n would tell n to the devices.
fn refuse_a_setting_for_each_size(
    node: &Node<'_>,
    scope: &Scope<'_>,
    points: &[&Observation],
    along: &[String],
) -> Result<()> {
    for key in along {
        if scope.catalogue.key(key).is_some_and(is_tunable) {
            return Err(node.error(format!(
                "one `{key}` is picked for the whole range; take it out of `along`"
            )));
        }
    }
    let sources = Sources {
        catalogue: scope.catalogue,
        points: scope.points,
        distributions: &Distributions::default(),
    };
    for contender in Contender::among(points, along, &sources) {
        let series: Vec<_> = contender.settings.iter().map(|own| &own.series).collect();
        for row in Axis(along).align(&series) {
            if let Some(lacking) = row.iter().position(Option::is_none)
                && let Some(level) = row.iter().flatten().next()
            {
                return Err(node.error(format!(
                    "{} with {} is not run at {}; run all its settings at the same sizes",
                    contender.label,
                    contender.settings[lacking].text(),
                    Axis(along).place(level.first())
                )));
            }
        }
    }
    Ok(())
}
