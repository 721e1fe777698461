//! A bar on a terminal, and an occasional plain line anywhere else.

use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use crate::text::{count, duration, tell};

const BAR_STEPS: f64 = 1e6;
const BETWEEN_PLAIN_LINES: Duration = Duration::from_secs(10);

pub(super) struct Progress {
    bar: ProgressBar,
    /// Trials and their rough cost. Time left goes by cost, since trials differ a millionfold.
    total: (u64, f64),
    done: (u64, f64),
    started: Instant,
    last_line: Instant,
}

impl Progress {
    pub fn new(trials: u64, cost: f64) -> Self {
        let bar = ProgressBar::new(BAR_STEPS as u64);
        bar.set_style(
            ProgressStyle::with_template("{wide_bar} {msg}").unwrap_or_else(|_| bar.style()),
        );
        let now = Instant::now();
        Self {
            bar,
            total: (trials, cost),
            done: (0, 0.0),
            started: now,
            last_line: now,
        }
    }

    pub fn advance(&mut self, trials: u64, cost: f64) {
        self.done = (self.done.0 + trials, self.done.1 + cost);
        let (share, elapsed) = (
            (self.done.1 / self.total.1).min(1.0),
            self.started.elapsed().as_secs_f64(),
        );
        let status = || {
            let (rate, left) = (
                self.done.0 as f64 / elapsed,
                duration(elapsed * (1.0 - share) / share),
            );
            let rate = if rate < 10.0 {
                format!("{rate:.2}")
            } else {
                count(rate as u64)
            };
            format!(
                "{} of {} trials, {rate}/s, about {left} left",
                count(self.done.0),
                count(self.total.0)
            )
        };
        if !self.bar.is_hidden() {
            self.bar.set_position((share * BAR_STEPS) as u64);
            self.bar.set_message(status());
        } else if self.last_line.elapsed() >= BETWEEN_PLAIN_LINES {
            tell(status());
            self.last_line = Instant::now();
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
