//! Timelines: their bands, their marks, and how they wrap.

use elect_figures::{Mark, Timeline};

use crate::page::Page;
use crate::samples::{BLUE, GREEN, VERMILION, election};

#[track_caller]
fn page(name: &str, timeline: &Timeline) -> Page {
    Page::named(name, timeline.render().unwrap())
}

#[test]
fn equal_neighbours_merge_within_their_outer_phase() {
    let page = page("short-trial", &election(6, 28, 2));
    let labels = [
        "iteration 1",
        "ñ = 2^1",
        "phase I",
        "leader",
        "listens, hears a collision",
    ];
    assert_eq!(labels.map(|label| page.count(label)), [1, 2, 8, 1, 1]);
}

/// The legend has one more of each.
#[track_caller]
fn assert_has_every_coloured_mark(page: &Page, timeline: &Timeline) {
    for (wanted, colour) in [
        (Mark::Transmit, VERMILION),
        (Mark::TransmitHeard, GREEN),
        (Mark::Heard, BLUE),
    ] {
        let marks = timeline.columns.iter().flat_map(|column| &column.marks);
        let count = marks.filter(|(_, mark)| *mark == wanted).count();
        assert_eq!(page.markers(colour).len(), count + 1, "{wanted:?}");
    }
}

#[test]
fn long_trials_wrap_and_keep_every_round_and_mark() {
    for (name, devices, columns, phase) in
        [("long-trial", 6, 300, 5), ("largest-trial", 32, 600, 1)]
    {
        let timeline = election(devices, columns, phase);
        let page = page(name, &timeline);
        assert!(page.count("device 1") > 3);
        for column in &timeline.columns {
            assert_eq!(page.count(&column.round.replace(['{', '}'], "")), 1);
        }
        assert_has_every_coloured_mark(&page, &timeline);
    }
}

#[test]
fn losses_and_jamming_are_in_the_legend_only_where_they_occur() {
    let labels = [
        "jammed round",
        "listens, the message is lost",
        "transmits, its echo is lost",
    ];
    let mut timeline = election(3, 10, 2);
    let perfect = page("perfect-trial", &timeline);
    assert_eq!(labels.map(|label| perfect.count(label)), [0; 3]);
    timeline.columns[2].is_jammed = true;
    timeline.columns[3].marks = vec![(0, Mark::TransmitLost), (1, Mark::Lost)];
    let impaired = page("impaired-trial", &timeline);
    assert_eq!(labels.map(|label| impaired.count(label)), [1; 3]);
}

#[test]
fn output_is_deterministic() {
    assert!(election(3, 10, 2).render().unwrap() == election(3, 10, 2).render().unwrap());
}

#[test]
fn an_empty_trial_says_so() {
    assert_eq!(page("no-rounds", &election(3, 0, 1)).count("no data"), 1);
}

#[test]
fn rows_that_do_not_exist_are_skipped() {
    let mut timeline = election(2, 1, 1);
    timeline.columns[0].marks = vec![(usize::MAX, Mark::Transmit), (1, Mark::Heard)];
    let page = page("missing-rows", &timeline);
    assert_eq!([page.count("transmits"), page.count("leader")], [0, 0]);
    assert_eq!(page.markers(VERMILION).len(), 0);
    // The mark beside it is drawn, and so is its sample in the legend.
    assert_eq!(page.markers(BLUE).len(), 2);
}
