use elect_figures::{Column, Mark, Timeline};

use crate::page::Page;

pub const MARKS: [Mark; 5] = [
    Mark::Transmit,
    Mark::Listen,
    Mark::Heard,
    Mark::Collision,
    Mark::TransmitHeard,
];

/// A run whose innermost phases last `phase` columns.
fn election(devices: usize, columns: usize, phase: usize) -> Timeline {
    let column = |index: usize| Column {
        round: if index < 250 {
            (index * index / 9 + index).to_string()
        } else {
            format!("2^{{70}}+{index}")
        },
        labels: [
            format!("iteration {}", 1 + index / (7 * phase)),
            format!("ñ = 2^{{{}}}", 1 + index % (7 * phase) / (2 * phase)),
            ["phase I", "phase II"][index % (7 * phase) / phase % 2].into(),
        ],
        marks: (0..devices)
            .filter(|row| (row * 5 + index * index / 3) % 7 < 2)
            .map(|row| (row, MARKS[(row + index) % 5]))
            .collect(),
    };
    Timeline {
        title: format!("An election among {devices} devices"),
        devices: (1..=devices)
            .map(|device| format!("device {device}"))
            .collect(),
        leader: Some(2),
        columns: (0..columns).map(column).collect(),
        note: "Idle rounds are left out.".into(),
    }
}

fn page(name: &str, timeline: &Timeline) -> Page {
    Page::named(name, timeline.render().unwrap())
}

#[test]
fn equal_neighbours_merge_within_their_outer_phase() {
    let page = page("short-run", &election(6, 28, 2));
    let labels = [
        "iteration 1",
        "ñ = 2^1",
        "phase I",
        "leader",
        "listens, hears a collision",
    ];
    assert_eq!(labels.map(|label| page.count(label)), [1, 2, 8, 1, 1]);
}

#[test]
fn long_runs_wrap_and_keep_every_round() {
    for (name, devices, columns, phase) in [("long-run", 6, 300, 5), ("largest-run", 32, 600, 1)] {
        let timeline = election(devices, columns, phase);
        let page = page(name, &timeline);
        assert!(page.count("device 1") > 3);
        for column in &timeline.columns {
            assert_eq!(page.count(&column.round.replace(['{', '}'], "")), 1);
        }
    }
}

#[test]
fn output_is_deterministic() {
    assert!(election(3, 10, 2).render() == election(3, 10, 2).render());
}

#[test]
fn an_empty_run_says_so() {
    assert_eq!(page("no-rounds", &election(3, 0, 1)).count("no data"), 1);
}

#[test]
fn rows_that_do_not_exist_are_skipped() {
    let mut timeline = election(2, 1, 1);
    timeline.columns[0].marks = vec![(usize::MAX, Mark::Transmit)];
    let page = page("missing-rows", &timeline);
    assert_eq!([page.count("transmits"), page.count("leader")], [0, 0]);
}
