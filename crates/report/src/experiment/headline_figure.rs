//! The key of a check that puts a figure of its law at the top of the report.

use elect_config::Fields;
use elect_figures::Figure;
use elect_messages::Result;

use super::scope::Scope;
use crate::charts::{JudgedSeries, LawChart};
use crate::filter::Filter;

pub(super) const KEY: &str = "headline_figure";

/// What a check says of that figure.
#[derive(Default)]
pub(crate) struct HeadlineFigure {
    /// Empty for the usual one.
    title: String,
    /// A series is shown, whole, if this admits one of its points.
    filter: Filter,
}

impl HeadlineFigure {
    /// `None` unless the `check` asks for one.
    pub(super) fn parse(check: &Fields<'_>, scope: &Scope<'_>) -> Result<Option<Self>> {
        let Some(node) = check.get(KEY) else {
            return Ok(None);
        };
        if !node.is_table() {
            let Ok(is_wanted) = node.flag() else {
                return Err(node.error("write true, or a table with `title` or `where`"));
            };
            return Ok(is_wanted.then(Self::default));
        }
        let fields = node.fields()?.only(&["title", "where"])?;
        let filter = scope.selection(&fields)?;
        let shown = scope.selection(check)?.and(&filter);
        if !scope.quick && shown.select(scope.points).is_empty() {
            return Err(node.error("its `where` selects no point of this check; widen it"));
        }
        Ok(Some(Self {
            title: fields.text("title")?,
            filter,
        }))
    }

    /// `None` if a quick run has left out all its series.
    pub(super) fn draw(&self, chart: &LawChart<'_>) -> Option<Figure> {
        let mut shown: Vec<&JudgedSeries<'_>> = chart.series.iter().collect();
        shown.retain(|judged| judged.swept.points().any(|point| self.filter.admits(point)));
        (!shown.is_empty()).then(|| chart.headline(&shown, &self.title))
    }
}
