//! Short ways to build figures, and the samples that several files draw.

use elect_figures::{
    Axis, Bound, Column, Figure, Mark, Panel, Point, Scale, Series, Style, Timeline,
};

/// The colours of the first three series.
pub const BLUE: &str = "#0072B2";
pub const VERMILION: &str = "#D55E00";
pub const GREEN: &str = "#009E73";

pub const MARKS: [Mark; 5] = [
    Mark::Transmit,
    Mark::Listen,
    Mark::Heard,
    Mark::Collision,
    Mark::TransmitHeard,
];

pub fn series(label: &str, style: Style, points: impl IntoIterator<Item = (f64, f64)>) -> Series {
    Series::new(label, style, points.into_iter().map(exact_point).collect())
}

fn exact_point((x, y): (f64, f64)) -> Point {
    Point {
        x,
        y,
        interval: None,
        bound: Bound::Exact,
    }
}

pub fn panel(title: &str, x: (&str, Scale), y: (&str, Scale), series: Vec<Series>) -> Panel {
    Panel {
        title: title.into(),
        x: Axis::new(x.0, x.1),
        y: Axis::new(y.0, y.1),
        series,
        ..Panel::default()
    }
}

/// A panel with linear axes and no names.
pub fn plain_panel(series: Vec<Series>) -> Panel {
    panel("", ("", Scale::Linear), ("", Scale::Linear), series)
}

pub fn figure(panels: Vec<Panel>) -> Figure {
    Figure {
        panels,
        ..Figure::default()
    }
}

pub fn categories(count: usize, name: &str) -> Scale {
    Scale::Categories((0..count).map(|index| format!("{name}{index}")).collect())
}

/// Thirteen points with intervals, where `law` is given log log n.
fn curve(label: &str, style: Style, law: fn(f64) -> f64) -> Series {
    let levels = (0..=48).step_by(4).map(f64::from);
    let mut curve = series(label, style, levels.map(|level| (level.exp2(), law(level))));
    for point in &mut curve.points {
        point.interval = Some((point.y * 0.92, point.y * 1.08));
    }
    curve
}

/// Two panels with data, references, bounds, and a point off the log scale.
pub fn energy_and_time() -> Figure {
    use Style::{Measured, Reference};
    const NO_CD: &str = "No-CD, ε = 0.5";
    const SENDER_CD: &str = "Sender-CD, n′ ≥ ⌈ñ⌉";
    let energy = vec![
        curve(NO_CD, Measured, |k| 9.0 + 2.0 * k),
        curve(SENDER_CD, Measured, |k| 6.0 + 7.0 * (1.0 + k).log2()),
        curve("a + b log log n", Reference, |k| 12.0 + 1.9 * k),
        curve("a + b log log log n", Reference, |k| {
            10.0 * (1.0 + k).log2()
        }),
        curve("bound 2^{2^{k}} − 1", Reference, |k| 3.0 + k / 3.0),
    ];
    let mut time = vec![
        curve(SENDER_CD, Measured, |k| k * k),
        curve(NO_CD, Measured, |k| 50.0 * (k / 2.0).exp2()),
    ];
    time[0].points[6].bound = Bound::AtMost;
    for point in &mut time[1].points[10..] {
        point.bound = Bound::AtLeast;
    }
    let n = ("devices n", Scale::Tower);
    let largest_energy = ("largest energy", Scale::Linear);
    Figure {
        title: "Energy and time of leader election".into(),
        note: "Means of 1000 trials, with 95% intervals. ".repeat(4),
        panels: vec![
            panel("Energy", n.clone(), largest_energy, energy),
            panel("Time", n, ("rounds", Scale::Log), time),
        ],
        ..Figure::default()
    }
}

/// A trial whose innermost phases last `phase` columns.
pub fn election(devices: usize, columns: usize, phase: usize) -> Timeline {
    Timeline {
        title: format!("An election among {devices} devices"),
        devices: (1..=devices)
            .map(|device| format!("device {device}"))
            .collect(),
        leader: Some(2),
        columns: (0..columns)
            .map(|index| column(index, devices, phase))
            .collect(),
        note: "Idle rounds are left out.".into(),
    }
}

/// An iteration has seven phases. About two devices in seven are awake, in no
/// plain pattern.
fn column(index: usize, devices: usize, phase: usize) -> Column {
    let phase_in_iteration = index / phase % 7;
    Column {
        round: if index < 250 {
            (index * index / 9 + index).to_string()
        } else {
            format!("2^{{70}}+{index}")
        },
        labels: [
            format!("iteration {}", 1 + index / (7 * phase)),
            format!("ñ = 2^{{{}}}", 1 + phase_in_iteration / 2),
            ["phase I", "phase II"][phase_in_iteration % 2].into(),
        ],
        marks: (0..devices)
            .filter(|row| (row * 5 + index * index / 3) % 7 < 2)
            .map(|row| (row, MARKS[(row + index) % MARKS.len()]))
            .collect(),
        is_jammed: false,
    }
}
