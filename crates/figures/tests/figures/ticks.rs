//! Axes: which ticks they have, and where the data stand against those.

use elect_figures::{Axis, Panel, Scale, Style, Tick};

use crate::page::Page;
use crate::samples::{BLUE, GREEN, VERMILION, categories, figure, panel, plain_panel, series};

/// A page whose only other text is the one name on the vertical axis.
fn axis(scale: Scale, low: f64, high: f64) -> Page {
    let data = series("", Style::Markers, [(low, 0.0), (high, 0.0)]);
    let panel = panel("", ("", scale), ("", categories(1, "row")), vec![data]);
    Page::checked(figure(vec![panel]).render().unwrap())
}

#[test]
fn ticks_are_few_and_round() {
    let cases = [
        (Scale::Linear, 1.0, 3.0, "1 2 3"),
        (Scale::Linear, -0.2, 0.31, "−0.2 −0.1 0.0 0.1 0.2 0.3"),
        (Scale::Log, 20.0, 60.0, "20 30 40 50 60"),
        (Scale::Log, 1.0, 100.0, "1 2 5 10 20 50 100"),
        (
            Scale::Log,
            1.0,
            1e30,
            "10^0 10^5 10^10 10^15 10^20 10^25 10^30",
        ),
        (Scale::PowerOfTwo, 1.0, 3.0, "2^1 2^2 2^3"),
        (
            Scale::PowerOfTwo,
            1.0,
            1024.0,
            "2^0 2^256 2^512 2^768 2^1024",
        ),
        (Scale::Tower, 8.0, 16.0, "2^8 2^10 2^12 2^14 2^16"),
        (Scale::Tower, 1.0, 16.0, "2 4 16 256 2^16"),
        (
            Scale::Tower,
            1.0,
            48f64.exp2(),
            "2^2^0 2^2^8 2^2^16 2^2^24 2^2^32 2^2^40 2^2^48",
        ),
    ];
    for (scale, low, high, expected) in cases {
        let page = axis(scale, low, high);
        let ticks: Vec<_> = page
            .labels
            .iter()
            .map(|label| label.text.as_str())
            .filter(|&text| text != "row0")
            .collect();
        assert_eq!(ticks.join(" "), expected);
    }
}

#[test]
fn points_stand_over_their_ticks() {
    let page = axis(Scale::Tower, 1.0, 16.0);
    let dots = page.markers(BLUE);
    assert_eq!(dots.len(), 2);
    assert_eq!(dots[0].points[0][0], page.anchor("2")[0]);
    assert_eq!(dots[1].points[0][0], page.anchor("2^16")[0]);
    let [low, middle, high] = ["2", "16", "2^16"].map(|tick| page.anchor(tick)[0]);
    assert!((low.midpoint(high) - middle).abs() <= 1.0);
}

#[test]
fn series_leave_their_tick_only_to_share_a_category() {
    let dots = [0.0, 1.0, 1.0].map(|x| series("", Style::Markers, [(x, 1.0)]));
    let panel = panel(
        "",
        ("", categories(2, "c")),
        ("", Scale::Linear),
        dots.into(),
    );
    let page = Page::checked(figure(vec![panel]).render().unwrap());
    assert_eq!(page.markers(BLUE)[0].points[0][0], page.anchor("c0")[0]);
    let [left, right] = [VERMILION, GREEN].map(|colour| page.markers(colour)[0].centre()[0]);
    let tick = page.anchor("c1")[0];
    assert!(left + 22.0 < tick && tick < right - 22.0, "{left} {right}");
}

#[test]
fn a_vertical_axis_starts_at_zero_unless_that_flattens_the_data() {
    for (low, zeros) in [(50.0, 1), (98.0, 0)] {
        let data = series("", Style::Markers, [(1.0, low), (2.0, 100.0)]);
        let panel = plain_panel(vec![data]);
        assert_eq!(
            Page::checked(figure(vec![panel]).render().unwrap()).count("0"),
            zeros
        );
    }
}

fn ticks(labelled: &[(f64, &str)]) -> Vec<Tick> {
    let tick = |&(value, label): &(f64, &str)| Tick {
        value,
        label: label.into(),
    };
    labelled.iter().map(tick).collect()
}

#[test]
fn given_ticks_stand_at_their_values_below_and_above() {
    let mut panel = plain_panel(vec![series("", Style::Markers, [(3.0, 0.5), (7.0, 0.7)])]);
    panel.x.ticks = ticks(&[(7.0, "seven"), (3.0, "three"), (3.01, "near"), (9.0, "out")]);
    panel.top = Some(Axis {
        ticks: ticks(&[(7.0, "2^{128}"), (-1.0, "out")]),
        ..Axis::new("n", Scale::Linear)
    });
    let page = Page::named("top-axis", figure(vec![panel]).render().unwrap());
    let [first, last] = [0, 1].map(|index| page.markers(BLUE)[index].centre());
    assert_eq!(
        [first[0], last[0]],
        ["three", "seven"].map(|text| page.anchor(text)[0])
    );
    let top = page.anchor("2^128");
    assert!((top[0] - last[0]).abs() <= 1.0 && top[1] < last[1]);
    assert_eq!(
        ["near", "out", "n", "seven"].map(|text| page.count(text)),
        [0, 0, 1, 1]
    );
}

#[test]
fn a_line_that_passes_a_limit_keeps_its_slope() {
    let line = series("", Style::Measured, [(0.0, 0.0), (10.0, 1000.0)]);
    let mut panel = plain_panel(vec![line]);
    panel.y.max = Some(400.0);
    let page = Page::named("limit", figure(vec![panel]).render().unwrap());
    let end = *page.lines(BLUE)[0].points.last().unwrap();
    assert!((end[0] - page.anchor("4")[0]).abs() <= 1.0, "{end:?}");
    assert_eq!([page.count("above the axis"), page.count("1000")], [1, 0]);
}

#[test]
fn the_floor_of_a_log_axis_says_what_lies_on_it() {
    for (least, label) in [(0.0, "0"), (-1.0, "≤ 0")] {
        let data = series("", Style::Markers, [(1.0, least), (2.0, 0.001), (3.0, 1.0)]);
        let panel = Panel {
            y: Axis::new("", Scale::Log),
            ..plain_panel(vec![data])
        };
        let page = Page::checked(figure(vec![panel]).render().unwrap());
        assert_eq!(page.count(label), 1);
    }
}
