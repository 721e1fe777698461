//! Seeded sweeps of the kind that people type.

use elect_channel::{Coins, Streams};
use elect_maths::{exp2, log2};
use rand::RngExt;

use crate::subjects::{Axis, SUBJECTS, Subject};

/// Round sizes, each with its log₂.
const ROUND_SIZES: [(&str, f64); 21] = [
    ("2", 1.0),
    ("4", 2.0),
    ("8", 3.0),
    ("10", 3.32),
    ("16", 4.0),
    ("100", 6.64),
    ("256", 8.0),
    ("1000", 9.97),
    ("1e4", 13.29),
    ("1e6", 19.93),
    ("1e9", 29.9),
    ("2^32", 32.0),
    ("2^64", 64.0),
    ("2^100", 100.0),
    ("2^1024", 1024.0),
    ("2^4096", 4096.0),
    ("2^2^16", 65536.0),
    ("2^2^20", 1048576.0),
    ("2^2^32", 4294967296.0),
    ("2^2^40", 1099511627776.0),
    ("2^2^48", 281474976710656.0),
];

const POINTS: [u32; 12] = [6, 6, 7, 8, 10, 10, 12, 15, 20, 25, 30, 40];

const TRIALS: [u32; 6] = [10, 30, 100, 300, 1000, 3000];

/// Most sweeps start at 2^10 or below. This is its log₂.
const USUAL_BOTTOM: f64 = 10.0;

/// A linear range has whole ends, up to 2^4096. This is its log₂.
const MOST_LINEAR: f64 = 4096.0;

/// A range is wide if its height grows this many times over.
const WIDE: f64 = 4.0;

/// Heights count from here, which for n is 256.
const LEAST_HEIGHT: f64 = 3.0;

/// What a range covers. The height of n is log log n, and that of N is log N.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Width {
    /// Wide, with evenly spaced heights.
    Wide,
    /// Wide, with a spacing that crowds the points at one end.
    Crowded,
    Narrow,
}

/// One series of one subject.
#[derive(Clone)]
pub struct Sweep {
    pub subject: &'static Subject,
    pub width: Width,
    pub seed: u64,
    /// Keys and their values, in TOML.
    pub settings: Vec<(String, String)>,
}

impl Sweep {
    /// A sweep with no range yet.
    pub fn new(subject: &'static Subject, seed: u64) -> Self {
        Self {
            subject,
            width: Width::Narrow,
            seed,
            settings: Vec::new(),
        }
    }

    pub fn set(&mut self, key: &str, value: impl ToString) {
        self.settings.retain(|(other, _)| other != key);
        self.settings.push((key.into(), value.to_string()));
    }

    /// The text of its config.
    pub fn config(&self) -> String {
        let (seed, algorithm) = (self.seed, self.subject.algorithm);
        let mut text = format!("seed = {seed}\n[[sweep]]\nalgorithm = '{algorithm}'\n");
        for (key, value) in &self.settings {
            text += &format!("{key} = {value}\n");
        }
        text
    }
}

/// So many `rounds` of sweeps, in each of which every subject has its share.
pub fn draw(seed: u64, rounds: usize) -> Vec<Sweep> {
    let streams = Streams::new(seed, "sweeps");
    let mut sweeps = Vec::new();
    for subject in SUBJECTS.iter().cycle().take(rounds * SUBJECTS.len()) {
        for _ in 0..subject.share {
            sweeps.push(draw_one(subject, &mut streams.trial(sweeps.len() as u64)));
        }
    }
    sweeps
}

fn draw_one(subject: &'static Subject, coins: &mut Coins) -> Sweep {
    let mut sweep = Sweep::new(subject, coins.random_range(0..1_000_000));
    sweep.set("trials", pick(&TRIALS, coins));
    for (key, values) in subject.keys {
        sweep.set(key, pick(values, coins));
    }
    let (key, even_spacing, spacings) = match subject.axis {
        Axis::Devices { .. } => (
            "n",
            "loglog",
            ["loglog", "loglog", "loglog", "log", "linear"],
        ),
        Axis::IdSpace { .. } => ("id_space", "log", ["log", "log", "log", "loglog", "linear"]),
    };
    let (from, to) = draw_ends(subject.axis, coins);
    let mut spacing = pick(&spacings, coins);
    let has_whole_ends = !from.text.contains('.') && !to.text.contains('.');
    if spacing == "linear" && (to.log2 > MOST_LINEAR || !has_whole_ends) {
        spacing = even_spacing;
    }
    sweep.width = if to.height < WIDE * from.height.max(LEAST_HEIGHT) {
        Width::Narrow
    } else if spacing == even_spacing {
        Width::Wide
    } else {
        Width::Crowded
    };
    let (from, to, points) = (from.text, to.text, pick(&POINTS, coins));
    sweep.set(
        key,
        format!("{{ from = '{from}', to = '{to}', points = {points}, spacing = '{spacing}' }}"),
    );
    sweep
}

fn pick<T: Copy>(choices: &[T], coins: &mut Coins) -> T {
    choices[coins.random_range(0..choices.len())]
}

/// One end of a range.
struct End {
    text: String,
    log2: f64,
    height: f64,
}

fn draw_ends(axis: Axis, coins: &mut Coins) -> (End, End) {
    let starts_low = coins.random_bool(0.75);
    loop {
        let (from, to) = (draw_end(axis, coins), draw_end(axis, coins));
        // Three bits leave room for six sizes with any spacing.
        if to.log2 >= from.log2 + 3.0 && (from.log2 <= USUAL_BOTTOM || !starts_low) {
            return (from, to);
        }
    }
}

/// A round size, or a power with a whole or fractional exponent.
fn draw_end(axis: Axis, coins: &mut Coins) -> End {
    // An ID space holds up to 8 devices.
    let (least, most, prefix) = match axis {
        Axis::Devices { most } => (0.0, most, "2^2^"),
        Axis::IdSpace { most } => (3.0, most, "2^"),
    };
    let is_of_devices = matches!(axis, Axis::Devices { .. });
    while coins.random_bool(0.6) {
        let (text, bits) = pick(&ROUND_SIZES, coins);
        let height = if is_of_devices { log2(bits) } else { bits };
        if (least..=most).contains(&height) {
            return End {
                text: text.into(),
                log2: bits,
                height,
            };
        }
    }
    let steps = pick(&[1.0, 10.0], coins);
    let height = (coins.random_range(least..most) * steps).ceil() / steps;
    End {
        text: format!("{prefix}{height}"),
        log2: if is_of_devices { exp2(height) } else { height },
        height,
    }
}
