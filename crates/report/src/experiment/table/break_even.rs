//! The table of `break_even`: the sleep powers at which two elections change
//! places in joules.

use elect_messages::counted;
use elect_verdicts::{Level, Series};

use super::crossovers::rough;
use super::{FilledTable, Part};
use crate::comparison::sleep::{BreakEven, Order, order};
use crate::comparison::{Field, Selection};

const HOW_TO_READ: &str = "Each row gives the sleep power at which the mean joules of a device \
    are the same in two elections, and the range in which their 95% intervals overlap. Powers from \
    0 to that of being awake are considered.";

/// The pairs that get no row.
#[derive(Default)]
struct Others {
    kept: u64,
    unclear: u64,
    unknown: u64,
}

pub(super) fn table(selection: &Selection, field: &Field<'_>) -> FilledTable {
    let axis = selection.axis();
    let series: Vec<&Series<'_>> = field.ours.iter().collect();
    let (mut rows, mut others) = (Vec::new(), Others::default());
    for levels in axis.align(&series) {
        let mut present: Vec<(&str, &Level<'_>)> = Vec::new();
        for (series, level) in series.iter().zip(levels) {
            present.extend(level.map(|level| (series.label.as_str(), level)));
        }
        for (labels, even) in changes(&present, &mut others) {
            let mut row = axis.settings(present[0].1.first());
            row.push(rough(even.power));
            row.push(format!("{} to {}", rough(even.low), rough(even.high)));
            row.extend(labels.map(String::from));
            rows.push(row);
        }
    }
    let mut header = axis.0.to_vec();
    header.extend(["sleep (mW)", "range", "cheaper below", "cheaper above"].map(String::from));
    FilledTable {
        title: String::new(),
        header,
        rows,
        notes: vec![format!("{HOW_TO_READ} {}", others.sentence())],
        part: Part::Claim,
    }
}

/// Each pair that changes places, by rising power. The one that is cheaper
/// below is named first.
fn changes<'l>(
    present: &[(&'l str, &Level<'_>)],
    others: &mut Others,
) -> Vec<([&'l str; 2], BreakEven)> {
    let mut changes = Vec::new();
    for (index, &(first, ours)) in present.iter().enumerate() {
        for &(second, theirs) in &present[index + 1..] {
            match order(ours, theirs) {
                Some(Order::Changes(even)) if even.favours_first_below => {
                    changes.push(([first, second], even));
                }
                Some(Order::Changes(even)) => changes.push(([second, first], even)),
                Some(Order::Kept) => others.kept += 1,
                Some(Order::Unclear) => others.unclear += 1,
                None => others.unknown += 1,
            }
        }
    }
    changes.sort_by(|a, b| a.1.power.total_cmp(&b.1.power));
    changes
}

impl Others {
    fn sentence(&self) -> String {
        let mut text = format!(
            "The order stays the same in {}, and is unclear in {}.",
            counted(self.kept, "other pair"),
            self.unclear
        );
        if self.unknown > 0 {
            text += &format!(
                " In {}, one mean is infinite or only bounded.",
                counted(self.unknown, "pair")
            );
        }
        text
    }
}
