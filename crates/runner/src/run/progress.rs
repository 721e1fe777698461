//! A bar on a terminal, and an occasional plain line anywhere else.

use std::time::{Duration, Instant};

use elect_config::Point;
use elect_messages::{count, duration, print_status};
use indicatif::{ProgressBar, ProgressStyle};

/// The bar takes whole numbers; this many make it move smoothly.
const BAR_LENGTH: u64 = 1_000_000;

/// Often enough to show life in a log, and seldom enough not to fill it.
const BETWEEN_PLAIN_LINES: Duration = Duration::from_secs(10);

/// Some trials. They differ a millionfold in cost, so the time left goes by
/// that.
#[derive(Clone, Copy, Default)]
pub(super) struct Work {
    trials: u64,
    rough_seconds: f64,
}

impl Work {
    pub fn add(&mut self, point: &Point, trials: u64) {
        self.trials += trials;
        self.rough_seconds += trials as f64 * point.seconds;
    }
}

pub(super) struct Progress {
    bar: ProgressBar,
    total: Work,
    done: Work,
    started: Instant,
    last_line: Instant,
}

impl Progress {
    pub fn new(total: Work) -> Self {
        let bar = ProgressBar::new(BAR_LENGTH);
        if let Ok(style) = ProgressStyle::with_template("{wide_bar} {msg}") {
            bar.set_style(style);
        }
        let now = Instant::now();
        Self {
            bar,
            total,
            done: Work::default(),
            started: now,
            last_line: now,
        }
    }

    pub fn trials_done(&self) -> u64 {
        self.done.trials
    }

    pub fn advance(&mut self, point: &Point, trials: u64) {
        self.done.add(point, trials);
        if !self.bar.is_hidden() {
            self.bar
                .set_position((self.share_done() * BAR_LENGTH as f64) as u64);
            self.bar.set_message(self.status());
        } else if self.last_line.elapsed() >= BETWEEN_PLAIN_LINES {
            print_status(self.status());
            self.last_line = Instant::now();
        }
    }

    fn share_done(&self) -> f64 {
        (self.done.rough_seconds / self.total.rough_seconds).min(1.0)
    }

    fn status(&self) -> String {
        let (share, elapsed) = (self.share_done(), self.started.elapsed().as_secs_f64());
        let rate = self.done.trials as f64 / elapsed;
        let rate = if rate < 10.0 {
            format!("{rate:.2}")
        } else {
            count(rate as u64)
        };
        format!(
            "{} of {} trials, {rate}/s, about {} left",
            count(self.done.trials),
            count(self.total.trials),
            duration(elapsed * (1.0 - share) / share)
        )
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
