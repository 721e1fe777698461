//! An entry of a finding's `values`: the results that some placeholders read.

use elect_config::Node;
use elect_messages::{Result, counted};
use elect_verdicts::{Distributions, Observation, Series};

use super::measure;
use super::quantity::{OfMetric, OfPair, Quantity};
use crate::comparison::{Field, Selection};
use crate::conclusion::JudgedCheck;
use crate::experiment::check::Check;
use crate::experiment::scope::{Scope, positive_number};
use crate::experiment::table::tolerance;
use crate::filter::Filter;
use crate::sources::Sources;

/// Those of a table, which says the same of the same points.
const SELECTION_KEYS: [&str; 7] = [
    "metric",
    "where",
    "along",
    "against",
    "limit",
    "tuned_on",
    "tuned_for",
];

/// Where numbers come from.
pub(super) enum Source {
    /// The check with this `index`. Of a law, `filter` picks one series; of any
    /// other check, some of its points.
    Check { index: usize, filter: Filter },
    Points {
        selection: Box<Selection>,
        limit: Option<f64>,
    },
}

impl Source {
    pub fn parse(node: &Node<'_>, checks: &[Check], scope: &Scope<'_>) -> Result<Self> {
        let fields = node.fields()?;
        if let Some(name) = fields.get("check") {
            return Ok(Self::Check {
                index: Check::index(&name, checks)?,
                filter: scope.selection(&fields.only(&["check", "where"])?)?,
            });
        }
        let fields = fields.only(&[&SELECTION_KEYS[..], &["check"]].concat())?;
        Ok(Self::Points {
            selection: Box::new(Selection::parse(&fields, "against", scope)?),
            limit: fields.optional("limit", positive_number)?,
        })
    }

    /// The check that it reads, on which its finding thus rests.
    pub fn check(&self) -> Option<usize> {
        match self {
            Self::Check { index, .. } => Some(*index),
            Self::Points { .. } => None,
        }
    }

    /// Whether it can have `quantity`, as far as that is known before any trial.
    /// The error completes a sentence that begins with the placeholder.
    pub fn offers(
        &self,
        quantity: &Quantity,
        checks: &[Check],
        scope: &Scope<'_>,
    ) -> Result<(), String> {
        if let Some(lack) = self.lack(quantity, checks) {
            return Err(format!("needs {lack}"));
        }
        // A quick run leaves points out, and its findings then say so.
        if scope.quick {
            return Ok(());
        }
        let blank = Sources {
            catalogue: scope.catalogue,
            points: scope.points,
            distributions: &Distributions::default(),
        };
        let points = match self {
            Self::Check { index, filter } => points_of_check(&checks[*index], filter, &blank),
            Self::Points { selection, .. } => {
                points_of_field(quantity, selection, &selection.before_tuning(&blank))
            }
        };
        let points = points.map_err(|wrong| format!("cannot be measured: {wrong}"))?;
        match quantity {
            Quantity::Key(key) => match measure::range(&points, key) {
                Ok(_) => Ok(()),
                Err(wrong) => Err(format!("cannot be measured: {wrong}")),
            },
            Quantity::Pair(OfPair::BreakEven) if !points.iter().all(|own| has_radio(own)) => {
                Err("needs a `radio` at all its points; give them one".into())
            }
            _ => Ok(()),
        }
    }

    /// What its entry would need for `quantity`, and has not.
    fn lack(&self, quantity: &Quantity, checks: &[Check]) -> Option<&'static str> {
        match (self, quantity) {
            (_, Quantity::Key(_)) => None,
            (Self::Check { index, .. }, Quantity::Law(_)) => {
                let check = &checks[*index];
                (check.law().is_none() || check.is_control())
                    .then_some("a check with a `law` that is no control; name one")
            }
            (Self::Check { .. }, _) => Some("`metric` and `where` in place of `check`"),
            (Self::Points { .. }, Quantity::Law(_)) => {
                Some("`check`, with the name of a check that has a `law`")
            }
            (Self::Points { selection, .. }, Quantity::Pair(_)) => {
                (!selection.has_rivals()).then_some("`against`, a second `where`; add it")
            }
            (Self::Points { selection, .. }, _) if selection.has_rivals() => {
                Some("an entry of `values` without `against`; add one")
            }
            (Self::Points { selection, limit }, Quantity::Tolerance) => (limit.is_none()
                || !matches!(selection.axis().0, [key] if key != "n"))
            .then_some("a `limit`, and in `along` one key other than n, such as \"loss\""),
            (Self::Points { .. }, Quantity::Metric(_)) => None,
        }
    }

    /// `quantity` in words, or else why the results do not give it.
    pub fn measure(
        &self,
        quantity: &Quantity,
        judged: &[JudgedCheck<'_>],
        sources: &Sources<'_>,
    ) -> Result<String, String> {
        let (selection, limit) = match self {
            Self::Points { selection, limit } => (selection, limit),
            Self::Check { index, filter } => {
                let judged = &judged[*index];
                let points = points_of_check(judged.check, filter, sources)?;
                return measure::of_check(quantity, judged, points);
            }
        };
        let field = selection.field(sources);
        if let Some(reason) = field.tuned.iter().flat_map(|own| &own.left_out).next() {
            return Err(reason.clone());
        }
        let points = points_of_field(quantity, selection, &field)?;
        match (quantity, limit) {
            (Quantity::Key(key), _) => measure::range(&points, key),
            (Quantity::Metric(wanted), _) => measure::of_metric(*wanted, &field, &selection.metric),
            (Quantity::Pair(wanted), _) => measure::of_pair(*wanted, selection, pair(&field)?),
            (Quantity::Tolerance, Some(limit)) => {
                tolerance::between(selection, only(&field.ours, "where")?, *limit)
            }
            _ => unreachable!("`offers` refuses the rest"),
        }
    }
}

fn has_radio(point: &Observation) -> bool {
    point.rank("sleep_mw").is_some()
}

fn points_of_check<'a>(
    check: &Check,
    filter: &Filter,
    sources: &Sources<'a>,
) -> Result<Vec<&'a Observation>, String> {
    let mut points = check.points(sources);
    let Some(law) = check.law() else {
        points.retain(|point| filter.admits(point));
        return Ok(points);
    };
    let mut series = check.series_along(law, sources, &points);
    series.retain(|series| series.points().any(|point| filter.admits(point)));
    Ok(only(&series, "where")?.points().collect())
}

/// The points that `quantity` is about, if `field` has the shape that it needs.
fn points_of_field<'a>(
    quantity: &Quantity,
    selection: &Selection,
    field: &Field<'a>,
) -> Result<Vec<&'a Observation>, String> {
    let mut levels = Vec::new();
    if selection.has_rivals() {
        let [ours, rival] = pair(field)?;
        for (level, _) in selection.axis().shared(ours, rival) {
            levels.push(level);
        }
    } else if matches!(
        quantity,
        Quantity::Tolerance | Quantity::Metric(OfMetric::Value)
    ) {
        levels.extend(&only(&field.ours, "where")?.levels);
    } else {
        levels.extend(field.ours.iter().flat_map(|series| &series.levels));
    }
    let needs_one = matches!(
        quantity,
        Quantity::Metric(OfMetric::Value) | Quantity::Pair(OfPair::BreakEven)
    );
    if levels.is_empty() {
        return Err("there is no point, or none that both sides share; widen `where`".into());
    }
    if needs_one && levels.len() > 1 {
        let points = counted(levels.len() as u64, "point");
        return Err(format!("`where` selects {points}; narrow it to one"));
    }
    Ok(levels.into_iter().map(|level| level.first()).collect())
}

fn pair<'f, 'a>(field: &'f Field<'a>) -> Result<[&'f Series<'a>; 2], String> {
    let ours = only(&field.ours, "where")?;
    Ok([ours, *only(&field.rivals_of(ours), "against")?])
}

/// The one item of `series`, which the filter under `key` selected.
fn only<'s, T>(series: &'s [T], key: &str) -> Result<&'s T, String> {
    match series {
        [only] => Ok(only),
        _ => Err(format!(
            "it is about one series, and there are {}; make `{key}` select one",
            series.len()
        )),
    }
}
