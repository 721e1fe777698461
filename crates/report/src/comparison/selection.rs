//! The keys with which a table or a check says what it compares.

use elect_config::Fields;
use elect_messages::Result;
use elect_verdicts::{Formula, Observation, Series};

use super::axis::Axis;
use super::tuning::{Tuned, Tuning};
use crate::experiment::Scope;
use crate::filter::Filter;
use crate::sources::Sources;

/// Which series are compared, on what, and how their settings are picked.
pub(crate) struct Selection {
    pub metric: Formula,
    ours: Filter,
    rivals: Option<Filter>,
    /// Never empty.
    along: Vec<String>,
    tuning: Option<Tuning>,
}

/// The series of a [`Selection`], labelled so that all can be told apart.
pub(crate) struct Field<'a> {
    pub ours: Vec<Series<'a>>,
    pub rivals: Vec<Series<'a>>,
    /// Those of all the series, each once.
    pub points: Vec<&'a Observation>,
    pub tuned: Option<Tuned>,
}

impl Selection {
    /// The filter of the rivals, if there are any, is under `rivals_key`.
    pub fn parse(fields: &Fields<'_>, rivals_key: &str, scope: &Scope<'_>) -> Result<Self> {
        let along = scope.parameters(fields, "along")?;
        let mut selection = Self {
            metric: scope.metric(fields)?,
            ours: scope.selection(fields)?,
            rivals: fields.optional(rivals_key, |node| scope.filter(node))?,
            along: along.unwrap_or_else(|| vec!["n".into()]),
            tuning: None,
        };
        let judged = selection.select(scope.points);
        let Self { metric, along, .. } = &selection;
        selection.tuning = Tuning::parse(fields, scope, metric, along, &judged)?;
        Ok(selection)
    }

    pub fn has_rivals(&self) -> bool {
        self.rivals.is_some()
    }

    pub fn axis(&self) -> Axis<'_> {
        Axis(&self.along)
    }

    pub fn field<'a>(&self, sources: &Sources<'a>) -> Field<'a> {
        let mut points = self.select(sources.points);
        let tuning = self.tuning.as_ref();
        let tuned = tuning.map(|tuning| tuning.apply(sources, &self.along, &mut points));
        Field {
            tuned,
            ..self.field_of(points, sources, None)
        }
    }

    /// The shape of the field, from points that need hold no measurements. The
    /// settings among which tuning will pick are one series.
    pub fn before_tuning<'a>(&self, sources: &Sources<'a>) -> Field<'a> {
        let algorithm = ["algorithm".to_owned()];
        let by = self.tuning.as_ref().map(|_| &algorithm[..]);
        self.field_of(self.select(sources.points), sources, by)
    }

    fn field_of<'a>(
        &self,
        points: Vec<&'a Observation>,
        sources: &Sources<'_>,
        by: Option<&[String]>,
    ) -> Field<'a> {
        let (mut ours, mut rivals) = (points.clone(), points.clone());
        ours.retain(|point| self.ours.admits(point));
        rivals.retain(|point| self.is_rival(point));
        let builder = sources.series(&self.along, by);
        Field {
            ours: builder.build_within(&ours, &points),
            rivals: builder.build_within(&rivals, &points),
            points,
            tuned: None,
        }
    }

    fn select<'a>(&self, points: &'a [Observation]) -> Vec<&'a Observation> {
        let mut selected: Vec<&Observation> = points.iter().collect();
        selected.retain(|point| self.ours.admits(point) || self.is_rival(point));
        selected
    }

    fn is_rival(&self, point: &Observation) -> bool {
        let rivals = self.rivals.as_ref();
        rivals.is_some_and(|rivals| rivals.admits(point))
    }
}

impl<'a> Field<'a> {
    /// The rivals of `series`. Both filters may select it, and it is no rival
    /// of itself.
    pub fn rivals_of(&self, series: &Series<'_>) -> Vec<&Series<'a>> {
        let mut rivals: Vec<&Series<'a>> = self.rivals.iter().collect();
        rivals.retain(|rival| !share_a_point(series, rival));
        rivals
    }
}

fn share_a_point(ours: &Series<'_>, theirs: &Series<'_>) -> bool {
    let is_ours = |point: &Observation| ours.points().any(|own| std::ptr::eq(own, point));
    ours.label == theirs.label && theirs.points().any(is_ours)
}
