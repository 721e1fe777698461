use std::collections::HashSet;

use elect_figures::{Bound, Figure, Scale, Style};

use crate::page::Page;
use crate::samples::{categories, figure, panel, series};

fn page(name: &str, figure: &Figure) -> Page {
    Page::named(name, figure.render().unwrap())
}

fn energy_and_time() -> Figure {
    let curve = |label, style, law: fn(f64) -> f64| {
        let levels = (0..=12).map(|step| f64::from(4 * step));
        let mut curve = series(label, style, levels.map(|level| (level.exp2(), law(level))));
        for point in &mut curve.points {
            point.interval = Some((point.y * 0.92, point.y * 1.08));
        }
        curve
    };
    let energy = vec![
        curve("No-CD, ε = 0.5", Style::Measured, |level| {
            9.0 + 2.0 * level
        }),
        curve("Sender-CD, n′ ≥ ⌈ñ⌉", Style::Measured, |level| {
            6.0 + 7.0 * (1.0 + level).log2()
        }),
        curve("a + b log log n", Style::Reference, |level| {
            12.0 + 1.9 * level
        }),
        curve("a + b log log log n", Style::Reference, |level| {
            10.0 * (1.0 + level).log2()
        }),
        curve("bound 2^{2^{k}} − 1", Style::Reference, |level| {
            3.0 + level / 3.0
        }),
    ];
    let mut time = vec![
        curve("Sender-CD, n′ ≥ ⌈ñ⌉", Style::Measured, |level| {
            level * level
        }),
        curve("No-CD, ε = 0.5", Style::Measured, |level| {
            50.0 * (level / 2.0).exp2()
        }),
    ];
    time[0].points[6].bound = Bound::AtMost;
    time[1].points[10..]
        .iter_mut()
        .for_each(|point| point.bound = Bound::AtLeast);
    let n = || ("devices n", Scale::Tower);
    Figure {
        title: "Energy and time of leader election".into(),
        note: "Means of 1000 trials, with 95% intervals. ".repeat(4),
        panels: vec![
            panel("Energy", n(), ("largest energy", Scale::Linear), energy),
            panel("Time", n(), ("rounds", Scale::Log), time),
        ],
    }
}

#[test]
fn the_legend_lists_each_label_once_and_explains_special_markers() {
    let page = page("energy-and-time", &energy_and_time());
    let labels = [
        "No-CD, ε = 0.5",
        "bound 2^2^k − 1",
        "at least this value",
        "at most this value",
    ];
    assert_eq!(labels.map(|label| page.count(label)), [1; 4]);
    assert_eq!(page.count("off the log scale, drawn at its floor"), 1);
    assert!(page.svg.len() < 30_000);
}

#[test]
fn output_is_deterministic() {
    assert!(energy_and_time().render() == energy_and_time().render());
}

#[test]
fn references_differ_in_dashes() {
    let mut figure = energy_and_time();
    figure.panels.truncate(1);
    let page = page("one-panel", &figure);
    let patterns = page
        .svg
        .split("stroke-dasharray=\"")
        .skip(1)
        .map(|rest| rest.split('"').next());
    assert_eq!(patterns.collect::<HashSet<_>>().len(), 3);
    assert_eq!(page.count("at least this value"), 0);
}

#[test]
fn equal_labels_share_a_colour_across_panels() {
    let line = |label| series(label, Style::Measured, [(0.0, 0.0), (1.0, 1.0)]);
    let plain = |series| panel("", ("", Scale::Linear), ("", Scale::Linear), series);
    let figure = figure(vec![
        plain(vec![line("a"), line("b")]),
        plain(vec![line("b")]),
    ]);
    let lines = |svg: &str, colour| svg.matches(&format!("stroke=\"#{colour}\"")).count();
    let svg = figure.render().unwrap().svg;
    assert_eq!([lines(&svg, "0072B2"), lines(&svg, "D55E00")], [2, 3]);
}

#[test]
fn steps_keep_the_dashes_of_markers_with_their_label() {
    let pair = |style| ["a", "b"].map(|label| series(label, style, [(0.0, 0.0), (1.0, 1.0)]));
    let plain = |style| {
        panel(
            "",
            ("", Scale::Linear),
            ("", Scale::Linear),
            pair(style).into(),
        )
    };
    let is_dashed = |panels| figure(panels).render().unwrap().svg.contains("dasharray");
    assert!(is_dashed(vec![plain(Style::Steps)]));
    assert!(!is_dashed(vec![
        plain(Style::Steps),
        plain(Style::Measured)
    ]));
}

#[test]
fn text_is_escaped() {
    let title = "<b> & \"q\" ]]> \0\u{1b}\u{ffff} {x} ^{open".into();
    let page = page(
        "escaped",
        &Figure {
            title,
            ..figure(vec![])
        },
    );
    assert_eq!(page.count("<b> & \"q\" ]]> ��� {x} ^open"), 1);
    assert!(page.svg.contains("'DejaVu Sans', sans-serif"));
}

#[test]
fn degenerate_data_are_drawn() {
    let cases: [(&str, Scale, &[f64]); 12] = [
        ("empty", Scale::Log, &[]),
        ("not finite", Scale::Linear, &[f64::NAN, f64::INFINITY]),
        ("one point", Scale::Tower, &[16.0]),
        ("constant", Scale::Linear, &[3.0, 3.0]),
        ("constant", Scale::Log, &[7.0, 7.0]),
        ("zeros", Scale::Log, &[0.0, -1.0]),
        ("huge", Scale::Linear, &[-1e300, 1e300]),
        ("extreme", Scale::Linear, &[f64::MIN, f64::MAX]),
        ("extreme", Scale::Log, &[5e-324, f64::MAX]),
        ("huge", Scale::PowerOfTwo, &[1.0, 1e300]),
        ("narrow", Scale::Linear, &[1e6, 1e6 + 3.0]),
        ("narrow", Scale::Log, &[0.93, 0.99]),
    ];
    let panels = cases.map(|(title, scale, values)| {
        let series = series(
            "",
            Style::Measured,
            values.iter().map(|&value| (value, value)),
        );
        panel(title, ("x", scale.clone()), ("y", scale), vec![series])
    });
    assert_eq!(
        page("degenerate", &figure(panels.into())).count("no data"),
        2
    );
}

#[test]
fn crowded_panels_stay_small() {
    let fan = |index: i32| {
        let points = (1..=6).map(move |x| (f64::from(x), f64::from(x * 2 + index * 3)));
        series(&format!("algorithm {index}"), Style::Measured, points)
    };
    let wave = || {
        (0..10_000)
            .map(f64::from)
            .map(|x| (x, (x / 900.0).sin() + (x * x).sin() / 9.0))
    };
    let tail = |index: i32| {
        let points = (0..20).map(|x| (f64::from(x), 0.5f64.powi(x * (index + 1) / 3)));
        series(&format!("algorithm {index}"), Style::Steps, points)
    };
    let plain = |series| panel("", ("x", Scale::PowerOfTwo), ("y", Scale::Linear), series);
    let panels = vec![
        plain((0..32).map(fan).collect()),
        plain(vec![series("", Style::Measured, wave())]),
        panel(
            "",
            ("energy", Scale::Linear),
            ("tail", Scale::Log),
            (0..4).map(tail).collect(),
        ),
    ];
    assert!(page("crowded", &figure(panels)).svg.len() < 200_000);
}

#[test]
fn long_names_wrap_or_turn() {
    let long = "a very long label that goes on and on ".repeat(5);
    let dots = |count: i32, label: &str| {
        series(
            label,
            Style::Markers,
            (0..count).map(|x| (f64::from(x), f64::from(x * 7 % count))),
        )
    };
    let y = || ("energy", Scale::Linear);
    let panels = vec![
        panel(
            "wrapped",
            ("", categories(4, "las-vegas no-cd ")),
            y(),
            vec![dots(4, "a"), dots(4, "b")],
        ),
        panel(
            "turned",
            ("", categories(12, "deterministic-")),
            y(),
            vec![dots(12, &long)],
        ),
        panel(
            &long,
            (&long, categories(90, "c")),
            (&long, Scale::Log),
            vec![dots(90, "a")],
        ),
        panel(
            "sideways",
            y(),
            ("", categories(9, "tournament ")),
            vec![dots(9, "b")],
        ),
    ];
    let page = page(
        "long-names",
        &Figure {
            title: long,
            ..figure(panels)
        },
    );
    assert_eq!(page.count("tournament 8"), 1);
}
