//! Whatever the input, rendering ends, no text is clipped or overlaps, and the
//! PNG shows what the SVG says.

use elect_figures::{Axis, Bound, Column, Figure, Panel, Point, Scale, Series, Style, Timeline};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use crate::page::Page;
use crate::samples::MARKS;

fn text() -> impl Strategy<Value = String> {
    let pieces = vec![
        "energy ",
        "ñ",
        "2^{",
        "}",
        "<&>",
        "\n",
        "\u{7}",
        " ",
        "WWWWWWWWWWWW",
        "no-cd",
    ];
    prop_oneof![4 => vec(select(pieces.clone()), 0..4), 1 => vec(select(pieces), 0..40)]
        .prop_map(|pieces| pieces.concat())
}

fn value() -> impl Strategy<Value = f64> {
    let awkward = vec![
        0.0,
        1.0,
        1.0 + 1e-7,
        1e300,
        -1e300,
        5e-324,
        f64::MAX,
        f64::NAN,
        f64::INFINITY,
    ];
    prop_oneof![4 => -2.0..20.0, 1 => select(awkward), 1 => any::<f64>()]
}

fn axis() -> impl Strategy<Value = Axis> {
    let numeric = select(vec![
        Scale::Linear,
        Scale::Log,
        Scale::PowerOfTwo,
        Scale::Tower,
    ]);
    let scale = prop_oneof![4 => numeric, 1 => vec(text(), 0..20).prop_map(Scale::Categories)];
    (text(), scale).prop_map(|(label, scale)| Axis { label, scale })
}

fn series() -> impl Strategy<Value = Series> {
    let bound = select(vec![Bound::Exact, Bound::AtLeast, Bound::AtMost]);
    let point = (
        value(),
        value(),
        proptest::option::of((value(), value())),
        bound,
    )
        .prop_map(|(x, y, interval, bound)| Point {
            x,
            y,
            interval,
            bound,
        });
    let style = select(vec![
        Style::Measured,
        Style::Markers,
        Style::Steps,
        Style::Reference,
    ]);
    (text(), style, vec(point, 0..5)).prop_map(|(label, style, points)| Series {
        label,
        style,
        points,
    })
}

fn panel() -> impl Strategy<Value = Panel> {
    (text(), axis(), axis(), vec(series(), 0..3)).prop_map(|(title, x, y, series)| Panel {
        title,
        x,
        y,
        series,
    })
}

fn column() -> impl Strategy<Value = Column> {
    (
        text(),
        [text(), text(), text()],
        vec((0..6usize, select(MARKS.to_vec())), 0..4),
    )
        .prop_map(|(round, labels, marks)| Column {
            round,
            labels,
            marks,
        })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 24,
        max_shrink_iters: 30,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_figure_is_legible(title in text(), panels in vec(panel(), 0..5), note in text()) {
        Page::checked(Figure { title, panels, note }.render().unwrap());
    }

    #[test]
    fn any_timeline_is_legible(devices in vec(text(), 0..5), columns in vec(column(), 0..12), note in text()) {
        Page::checked(Timeline { title: note.clone(), devices, leader: Some(1), columns, note }.render().unwrap());
    }
}
