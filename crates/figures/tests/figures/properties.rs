//! Whatever the input, rendering ends, and no text is clipped or overlaps.

use elect_figures::{
    Axis, Bound, Colouring, Column, Figure, Labels, Panel, Point, Scale, Series, Style, Tick,
    Timeline,
};
use proptest::collection::vec;
use proptest::option::weighted;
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
    let tick = (value(), text()).prop_map(|(value, label)| Tick { value, label });
    let ticks = prop_oneof![2 => Just(Vec::new()), 1 => vec(tick, 0..6)];
    (
        text(),
        scale,
        ticks,
        weighted(0.2, value()),
        weighted(0.2, value()),
    )
        .prop_map(|(label, scale, ticks, min, max)| Axis {
            label,
            scale,
            ticks,
            min,
            max,
        })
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
        Style::Histogram,
        Style::Band,
    ]);
    let colouring = prop_oneof![
        Just(Colouring::Own),
        text().prop_map(Colouring::Like),
        value().prop_map(Colouring::Shade)
    ];
    (text(), style, vec(point, 0..5), colouring).prop_map(|(label, style, points, colouring)| {
        Series {
            label,
            style,
            points,
            colouring,
        }
    })
}

fn panel() -> impl Strategy<Value = Panel> {
    let labels = select(vec![Labels::Legend, Labels::Beside]);
    (
        text(),
        axis(),
        axis(),
        vec(series(), 0..3),
        labels,
        weighted(0.2, axis()),
    )
        .prop_map(|(title, x, y, series, labels, top)| Panel {
            title,
            x,
            y,
            series,
            labels,
            top,
        })
}

fn figure() -> impl Strategy<Value = Figure> {
    let (width, columns) = (weighted(0.3, 40.0..300.0), weighted(0.3, 0..5usize));
    (
        text(),
        vec(panel(), 0..5),
        text(),
        width,
        columns,
        weighted(0.5, axis()),
    )
        .prop_map(
            |(title, panels, note, width_mm, columns, colour_scale)| Figure {
                title,
                panels,
                note,
                width_mm,
                columns,
                colour_scale,
            },
        )
}

fn column() -> impl Strategy<Value = Column> {
    (
        text(),
        [text(), text(), text()],
        vec((0..6usize, select(MARKS.to_vec())), 0..4),
    )
        .prop_map(|(round, labels, marks)| Column {
            is_jammed: marks.len() == 2,
            round,
            labels,
            marks,
        })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 150,
        max_shrink_iters: 30,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_figure_is_legible(figure in figure()) {
        Page::checked(figure.render().unwrap());
    }

    #[test]
    fn any_timeline_is_legible(devices in vec(text(), 0..5), columns in vec(column(), 0..12), note in text()) {
        Page::checked(Timeline { title: note.clone(), devices, leader: Some(1), columns, note }.render().unwrap());
    }
}
