//! A bar on a terminal, and an occasional plain line anywhere else.
//!
//! With `ELECT_PROGRESS=json`, a program is reading, such as the Python
//! package. It gets events instead: lines of JSON on standard error.

use std::io::Write;
use std::ops::AddAssign;
use std::path::Path;
use std::time::{Duration, Instant};

use elect_config::Point;
use elect_messages::{Error, count, duration, print_status};
use indicatif::{ProgressBar, ProgressStyle};
use serde_json::{Value, json};

/// The bar takes whole numbers; this many make it move smoothly.
const BAR_LENGTH: u64 = 1_000_000;

/// Often enough to show life in a log, and seldom enough not to fill it.
const BETWEEN_PLAIN_LINES: Duration = Duration::from_secs(10);

/// Often enough for the reader's own bar to move smoothly.
const BETWEEN_EVENTS: Duration = Duration::from_millis(200);

/// Tells a program that is reading where the results go.
pub(super) fn announce_folder(path: &Path) {
    if wants_events() {
        send(&json!({ "folder": path.to_string_lossy() }));
    }
}

fn wants_events() -> bool {
    std::env::var_os("ELECT_PROGRESS").is_some_and(|style| style == "json")
}

/// Ends the process if the reader has died, since the run would otherwise hold
/// its folder unseen. It can be resumed, as after any kill.
fn send(event: &Value) {
    let line = format!("event: {event}\n");
    if let Err(cause) = std::io::stderr().write_all(line.as_bytes()) {
        std::process::exit(Error::Unfinished(cause.to_string()).status().into());
    }
}

/// Some trials, or some points.
#[derive(Clone, Copy, Default)]
pub(super) struct Work {
    pub count: u64,
    /// In any unit. Trials differ a millionfold, so the time left goes by this.
    pub cost: f64,
}

impl Work {
    pub fn of_trials(point: &Point, count: u64) -> Self {
        Self {
            count,
            cost: count as f64 * point.seconds,
        }
    }
}

impl AddAssign for Work {
    fn add_assign(&mut self, more: Self) {
        self.count += more.count;
        self.cost += more.cost;
    }
}

pub(super) struct Progress {
    /// What is counted, in the plural.
    units: &'static str,
    bar: ProgressBar,
    sends_events: bool,
    total: Work,
    done: Work,
    started: Instant,
    last_line: Instant,
}

impl Progress {
    pub fn new(total: Work, units: &'static str) -> Self {
        let bar = ProgressBar::new(BAR_LENGTH);
        if let Ok(style) = ProgressStyle::with_template("{wide_bar} {msg}") {
            bar.set_style(style);
        }
        let now = Instant::now();
        let progress = Self {
            units,
            bar,
            sends_events: wants_events(),
            total,
            done: Work::default(),
            started: now,
            last_line: now,
        };
        if progress.sends_events {
            progress.send_event();
        }
        progress
    }

    pub fn count_done(&self) -> u64 {
        self.done.count
    }

    pub fn advance(&mut self, work: Work) {
        self.done += work;
        if self.sends_events {
            let is_last = work.count > 0 && self.done.count == self.total.count;
            if is_last || self.last_line.elapsed() >= BETWEEN_EVENTS {
                self.send_event();
                self.last_line = Instant::now();
            }
        } else if !self.bar.is_hidden() {
            self.bar
                .set_position((self.share_done() * BAR_LENGTH as f64) as u64);
            self.bar.set_message(self.status());
        } else if self.last_line.elapsed() >= BETWEEN_PLAIN_LINES {
            print_status(self.status());
            self.last_line = Instant::now();
        }
    }

    fn send_event(&self) {
        send(&json!({
            "done": self.done.count,
            "total": self.total.count,
            "units": self.units,
            "share": self.share_done(),
        }));
    }

    fn share_done(&self) -> f64 {
        (self.done.cost / self.total.cost).min(1.0)
    }

    fn status(&self) -> String {
        let (share, elapsed) = (self.share_done(), self.started.elapsed().as_secs_f64());
        let rate = self.done.count as f64 / elapsed;
        let rate = if rate < 10.0 {
            format!("{rate:.2}")
        } else {
            count(rate as u64)
        };
        format!(
            "{} of {} {}, {rate}/s, about {} left",
            count(self.done.count),
            count(self.total.count),
            self.units,
            duration(elapsed * (1.0 - share) / share)
        )
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
