//! The points that a figure cannot show. None is left out in silence.

use elect_messages::{count, counted, excerpt};
use elect_verdicts::Observation;

/// As many names as fit in a line of a caption.
const ALGORITHMS_NAMED: usize = 4;

/// The points still to be drawn, and a sentence on each lot that is not.
pub(super) struct Drawn {
    pub points: Vec<Observation>,
    pub omissions: Vec<String>,
    selected: usize,
}

impl Drawn {
    pub fn all(points: &[Observation]) -> Self {
        Self {
            points: points.to_vec(),
            omissions: Vec::new(),
            selected: points.len(),
        }
    }

    /// Leaves out the points that are not `drawable`. `why` completes "points
    /// at which …".
    pub fn keep(&mut self, why: &str, drawable: impl Fn(&Observation) -> bool) {
        let (kept, omitted): (Vec<_>, Vec<_>) = self.points.drain(..).partition(drawable);
        self.points = kept;
        if !omitted.is_empty() {
            self.omissions.push(format!(
                "Not drawn: {} of {} ({}), at which {why}",
                count(omitted.len() as u64),
                counted(self.selected as u64, "point"),
                algorithms(&omitted)
            ));
        }
    }
}

fn algorithms(points: &[Observation]) -> String {
    let mut names = Vec::new();
    for point in points {
        let name = excerpt(point.algorithm());
        if !names.contains(&name) {
            names.push(name);
        }
    }
    if names.len() > ALGORITHMS_NAMED {
        let more = names.split_off(ALGORITHMS_NAMED).len();
        names.push(format!("and {more} more"));
    }
    names.join(", ")
}
