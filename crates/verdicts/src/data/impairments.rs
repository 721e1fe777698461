//! What a summary says of a point's channel: its loss, jamming and stagger.

use elect_tables::Cell;
use elect_tables::summary::TRIALS;

use super::observation::Observation;

/// The keys that impair the channel. Each is 0 on a perfect one.
pub const IMPAIRMENTS: [&str; 3] = ["loss", "jamming", "stagger"];

/// Stands in for an impairment in a summary that was stored without its column.
pub(super) static UNIMPAIRED: Cell = Cell::Real(Some(0.0));

impl Observation {
    /// Whether it has any loss, jamming or stagger.
    pub fn is_impaired(&self) -> bool {
        IMPAIRMENTS.iter().any(|key| self.is_impaired_by(key))
    }

    /// Whether `key` is one of the [`IMPAIRMENTS`], and above 0.
    pub fn is_impaired_by(&self, key: &str) -> bool {
        self.is_impairment(key) && self.record().real(key) > Some(0.0)
    }

    /// Whether `key` is one of them, and 0. That goes without saying.
    pub fn is_free_of(&self, key: &str) -> bool {
        self.is_impairment(key) && !self.is_impaired_by(key)
    }

    /// Whether `key` is one of them.
    pub fn is_impairment(&self, key: &str) -> bool {
        IMPAIRMENTS.contains(&key) && !self.is_taken(key)
    }

    /// Whether an algorithm's own key has taken `name`. The columns of those
    /// come before `channel`, even in the summary of another program.
    pub(super) fn is_taken(&self, name: &str) -> bool {
        let names = self.record().names();
        names
            .take_while(|&own| own != "channel" && own != TRIALS)
            .any(|own| own == name)
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::point;

    #[test]
    fn only_a_column_after_the_channel_impairs_it() {
        let ours = point("", &[("channel", 0.0), ("loss", 0.5)]);
        let users = point("", &[("loss", 0.5), ("channel", 0.0)]);
        assert!(ours.is_impaired());
        assert!(!users.is_impaired() && !users.is_free_of("loss"));
    }

    #[test]
    fn a_summary_without_the_columns_is_of_a_perfect_channel() {
        let old = point("", &[("channel", 0.0)]);
        let new = point("", &[("channel", 0.0), ("stagger", 0.0)]);
        assert!(!old.is_impaired());
        assert_eq!(old.setting("stagger"), new.setting("stagger"));
        assert_eq!(old.rank("stagger"), Some(0.0));
    }
}
